package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a document's SERIES (a number, a list, a file or telemetry) into one value per period. */
public final class SeriesReader {
  private static final int MAX_NOTES = 50;

  private final Horizon horizon;
  private final TelemetryResolver telemetry;
  private final @Nullable Path document;
  private final Horizon written;
  // Many agents may name one file.
  private final Map<SeriesSpec, FileSeries> files = new HashMap<>();
  private final Tables tables = new Tables();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  /**
   * A reader for the series of one document.
   *
   * @param horizon the periods to plan
   * @param written the periods for which the document's lists were written
   * @param document the file beside which series files lie; null for a document that came in a
   *     request, and then no file is ever opened
   */
  public SeriesReader(
      Horizon horizon, Horizon written, @Nullable Path document, TelemetryResolver telemetry) {
    this.horizon = horizon;
    this.written = written;
    this.document = document;
    this.telemetry = telemetry;
  }

  /** The series, or a constant where none is given. */
  public double[] read(Value value, Quantity quantity, double fallback) {
    return value.isLeftOut() ? constant(fallback) : read(value, quantity);
  }

  /** The series, which must be given. */
  public double[] read(Value value, Quantity quantity) {
    if (!value.isPresent()) {
      throw value.expected("a number, or a list with one number per period");
    }
    if (value.isObject()) {
      double[] values =
          value.has("telemetry") ? fromTelemetry(value, quantity) : fromFile(value, quantity);
      double added = value.get("add").number(0);
      return Arrays.stream(values).map(one -> one + added).toArray();
    }
    return value.isList() ? fromList(value, quantity) : constant(value.number());
  }

  /** A series that is never below 0, or a constant where none is given. */
  public double[] nonNegative(Value value, Quantity quantity, double fallback) {
    double[] series = read(value, quantity, fallback);
    for (int t = 0; t < series.length; t++) {
      if (series[t] < 0) {
        throw value.refuse(
            Wording.number(series[t]) + " in " + period(t) + " is negative; give 0 or more");
      }
    }
    return series;
  }

  /** A period as refusals name it. */
  public String period(int index) {
    return "period " + (index + 1) + " (" + horizon.format(horizon.startOf(index)) + ")";
  }

  /** How each file that was read so far was understood. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** What was guessed or passed over in those files, each said once. */
  public List<String> warnings() {
    return List.copyOf(warnings.values());
  }

  private double[] fromList(Value value, Quantity quantity) {
    List<Value> items = value.items();
    if (items.size() != written.periods()) {
      throw value.refuse(
          items.size()
              + " values for "
              + written.periods()
              + " periods; give one per period, or a single number");
    }
    double[] values = items.stream().mapToDouble(Value::number).toArray();
    if (written.equals(horizon)) {
      return values;
    }
    // A list stays with the times that it was written for when the horizon moves.
    double share = quantity == Quantity.ENERGY ? horizon.hours() / written.hours() : 1;
    List<Piece> pieces =
        IntStream.range(0, values.length)
            .mapToObj(
                t ->
                    new Piece(
                        written.startOf(t).toEpochMilli(),
                        written.startOf(t + 1).toEpochMilli(),
                        values[t] * share,
                        value.line()))
            .toList();
    String mend =
        "it was written for the document's own horizon, so use a number, a file or telemetry";
    return onBehalfOf(value, () -> Resampling.means("the list", pieces, horizon, mend, mend));
  }

  private double[] fromTelemetry(Value value, Quantity quantity) {
    String name = value.allow("telemetry", "scale", "add").get("telemetry").id();
    double scale = value.get("scale").number(1);
    double[] values = onBehalfOf(value, () -> telemetry.resolve(name, quantity, horizon));
    double[] scaled = Arrays.stream(values).map(one -> one * scale).toArray();
    if (scaled.length != horizon.periods()
        || !Arrays.stream(scaled).allMatch(one -> Math.abs(one) <= InputLimits.MAX_MAGNITUDE)) {
      throw value.refuse(
          "telemetry "
              + Wording.quote(name)
              + " lacks a finite value up to 1e12 for some period; check its records");
    }
    return scaled;
  }

  private double[] fromFile(Value value, Quantity quantity) {
    if (document == null) {
      throw value
          .allow("file", "telemetry", "column", "unit", "scale", "add", "zone")
          .refuse(
              "a posted document cannot name a file; give a number, a list or {telemetry: NAME}");
    }
    double[] sum = constant(0);
    for (SeriesSpec spec : SeriesSpec.read(value, document, quantity)) {
      double[] column = fromColumn(value, spec);
      Arrays.setAll(sum, t -> sum[t] + column[t]);
    }
    return sum;
  }

  private double[] fromColumn(Value value, SeriesSpec spec) {
    FileSeries series = files.get(spec);
    if (series == null) {
      series = onBehalfOf(value, () -> FileSeries.read(spec, horizon, tables));
      files.put(spec, series);
      for (String warning : series.warnings()) {
        if (warnings.size() < MAX_NOTES) {
          warnings.putIfAbsent(warning, value.say(warning));
        }
      }
      if (notes.size() < MAX_NOTES) {
        notes.add(
            value.name()
                + ": "
                + series.description()
                + (value.get("add").isPresent()
                    ? ", plus " + Wording.number(value.get("add").number())
                    : ""));
      }
    }
    return series.values();
  }

  private static <T> T onBehalfOf(Value value, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw value.refuse(String.valueOf(e.getMessage()));
    }
  }

  private double[] constant(double value) {
    double[] series = new double[horizon.periods()];
    Arrays.fill(series, value);
    return series;
  }
}
