package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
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

/**
 * A series that was read from a file.
 *
 * @param values One value per period, in the quantity's own unit.
 * @param description How the file was understood.
 */
record FileSeries(double[] values, String description) {
  /** Above this, a price with no unit is as likely per MWh as per kWh. */
  private static final double DOUBTFUL_PRICE = 5;

  static FileSeries read(SeriesSpec spec, Horizon horizon, Tables tables) {
    TextSource source = tables.source(spec);
    String file = source.name();
    Reading reading =
        source.head(4096).strip().startsWith("<")
            ? new A44Document(source, spec, horizon).read()
            : new CsvSeries(tables.table(spec), spec, horizon).read();
    Unit stated = spec.unit() == null ? reading.unit() : spec.unit();
    Unit unit = stated == null ? Unit.of(spec.quantity()) : stated;
    if (!unit.suits(spec.quantity())) {
      throw new BadInputException(
          file
              + ": its values are in "
              + Wording.quote(unit.name())
              + ", but "
              + Wording.quote(spec.quantity().unit())
              + " is needed; choose another column, or set unit");
    }
    // Energy is spread over its row's time, so that rows of any length can be averaged.
    List<Piece> rates =
        reading.pieces().stream()
            .map(
                piece ->
                    unit.quantity() == Quantity.ENERGY
                        ? piece.withValue(piece.value() / piece.hours())
                        : piece)
            .toList();
    double factor =
        unit.factor()
            * Objects.requireNonNullElse(spec.scale(), 1.0)
            * (spec.quantity() == Quantity.ENERGY ? horizon.hours() : 1);
    double[] values =
        Arrays.stream(
                Resampling.means(file, rates, horizon, reading.gapMend(), reading.clashMend()))
            .map(mean -> mean * factor + unit.offset())
            .toArray();
    requirePlausible(
        file, values, stated == null && spec.scale() == null && spec.quantity() == Quantity.PRICE);
    String units =
        stated == null
            ? "no unit stated, so taken as " + unit.name()
            : "unit " + unit.name() + (unit.quantity() == Quantity.ENERGY ? " per row" : "");
    return new FileSeries(
        values,
        file
            + " ("
            + reading.description()
            + "); "
            + steps(reading.pieces(), horizon)
            + "; "
            + units
            + (spec.scale() == null ? "" : ", scaled by " + Wording.number(spec.scale())));
  }

  private static void requirePlausible(String file, double[] values, boolean barePrice) {
    if (!Arrays.stream(values).allMatch(value -> Math.abs(value) <= InputLimits.MAX_MAGNITUDE)) {
      throw new BadInputException(
          file + ": a value is beyond the limit of 1e12; check unit and scale");
    }
    double mean = Arrays.stream(values).map(Math::abs).average().orElse(0);
    if (barePrice && mean > DOUBTFUL_PRICE) {
      throw new BadInputException(
          file
              + ": the prices are around "
              + Math.round(mean)
              + " and no header says per what; set unit, such as EUR/MWh, ct/kWh or JPY/kWh");
    }
  }

  private static String steps(List<Piece> pieces, Horizon horizon) {
    List<Piece> used =
        pieces.stream()
            .filter(
                piece ->
                    piece.end() > horizon.start().toEpochMilli()
                        && piece.start() < horizon.end().toEpochMilli())
            .toList();
    return used.size()
        + " values of "
        + used.stream()
            .map(piece -> Duration.ofMillis(piece.end() - piece.start()))
            .distinct()
            .sorted()
            .limit(4)
            .map(Duration::toString)
            .collect(Collectors.joining(", "));
  }
}
