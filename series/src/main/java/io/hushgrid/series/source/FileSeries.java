package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A series that was read from a file.
 *
 * @param values One value per period, in the quantity's own unit.
 * @param description How the file was understood.
 * @param warnings What was guessed or passed over.
 * @param misfit Why some values are repeated; null if none is.
 */
record FileSeries(
    double[] values, String description, List<String> warnings, @Nullable String misfit) {
  /** Above this, a price with no unit is as likely per MWh as per kWh. */
  private static final double DOUBTFUL_PRICE = 5;

  private static final int MOST_FAULTS = 5;

  /** Reads a file, whose gaps are refused unless values may be repeated. */
  static FileSeries read(SeriesSpec spec, Horizon horizon, NamedFiles files, boolean mayRepeat) {
    TextSource source = files.source(spec);
    String file = source.name();
    Choices choices = new Choices(file, MOST_FAULTS, "such rows");
    Reading reading =
        !source.isWorkbook() && source.start().startsWith("<")
            ? new A44Document(source, spec, horizon).read()
            : new TableSeries(files.table(spec), spec, horizon, choices).read();
    Unit stated = spec.unit() == null ? reading.unit() : spec.unit();
    Unit unit = stated == null ? assumed(spec, choices) : stated;
    if (!unit.suits(spec.quantity())) {
      throw BadInputException.in(
          file,
          "its values are in "
              + Wording.quote(unit.name())
              + ", but "
              + Wording.quote(spec.quantity().unit())
              + " is needed; choose another column, or set unit");
    }
    // Energy is spread over its row's time, so that rows of any length can be averaged.
    List<Piece> rates =
        reading.pieces().stream()
            .map(
                piece -> unit.quantity() == Quantity.ENERGY ? piece.withValue(piece.rate()) : piece)
            .toList();
    List<Piece> repeats = mayRepeat ? Resampling.repeats(rates, horizon) : List.of();
    List<Piece> all = Stream.concat(rates.stream(), repeats.stream()).toList();
    double factor =
        unit.factor()
            * Objects.requireNonNullElse(spec.scale(), 1.0)
            * (spec.quantity() == Quantity.ENERGY ? horizon.hours() : 1);
    double[] values =
        Arrays.stream(Resampling.means(file, all, horizon, reading.gapMend(), reading.clashMend()))
            .map(mean -> mean * factor + unit.offset())
            .toArray();
    requirePlausible(
        file, values, stated == null && spec.scale() == null && spec.quantity() == Quantity.PRICE);
    if (stated != null) {
      choices.certain(
          "unit " + unit.name() + (unit.quantity() == Quantity.ENERGY ? " per row" : ""));
    }
    return new FileSeries(
        values,
        file
            + " ("
            + reading.description()
            + "); "
            + steps(reading.pieces(), horizon)
            + "; "
            + String.join("; ", choices.all())
            + (spec.scale() == null ? "" : ", scaled by " + Wording.number(spec.scale())),
        choices.warnings(),
        repeats.isEmpty() ? null : file + SeriesReader.REPEATED + reading.gapMend());
  }

  private static Unit assumed(SeriesSpec spec, Choices choices) {
    Unit unit = spec.assumedUnit();
    String taken = "no unit stated, so taken as " + unit.name();
    switch (unit.quantity()) {
      case POWER, ENERGY ->
          choices.guess(taken, "set unit, such as kW, W, or kWh for the energy in each row");
      case PRICE -> choices.guess(taken, "set unit, such as EUR/kWh or ct/kWh");
      case TEMPERATURE -> choices.guess(taken, "set unit to C, F or K");
      case RATIO -> choices.certain(taken);
    }
    return unit;
  }

  private static void requirePlausible(String file, double[] values, boolean barePrice) {
    if (!Arrays.stream(values).allMatch(value -> Math.abs(value) <= InputLimits.MAX_MAGNITUDE)) {
      throw BadInputException.in(file, "a value is beyond the limit of 1e12; check unit and scale");
    }
    double mean = Arrays.stream(values).map(Math::abs).average().orElse(0);
    if (barePrice && mean > DOUBTFUL_PRICE) {
      throw BadInputException.in(
          file,
          "the prices are around "
              + Math.round(mean)
              + " and no header says per what; set unit, such as EUR/MWh, ct/kWh or JPY/kWh");
    }
  }

  private static String steps(List<Piece> pieces, Horizon horizon) {
    List<Piece> used = pieces.stream().filter(piece -> piece.overlaps(horizon)).toList();
    return used.size()
        + " values of "
        + used.stream()
            .map(piece -> Duration.ofMillis(piece.millis()))
            .distinct()
            .sorted()
            .limit(4)
            .map(Duration::toString)
            .collect(Collectors.joining(", "));
  }
}
