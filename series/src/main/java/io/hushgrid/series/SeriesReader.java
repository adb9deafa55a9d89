package io.hushgrid.series;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.document.Value;
import java.util.Arrays;
import java.util.List;

/** Turns a document's SERIES (a number, a list, a file or telemetry) into one value per period. */
public final class SeriesReader {
  private final Horizon horizon;
  private final TelemetryResolver telemetry;

  private SeriesReader(Horizon horizon, TelemetryResolver telemetry) {
    this.horizon = horizon;
    this.telemetry = telemetry;
  }

  /** For a document that came in a request. It opens no file, whatever the document says. */
  public static SeriesReader withoutFiles(Horizon horizon, TelemetryResolver telemetry) {
    return new SeriesReader(horizon, telemetry);
  }

  /** The series, or a constant where none is given. */
  public double[] read(Value value, Quantity quantity, double fallback) {
    return value.isPresent() ? read(value, quantity) : constant(fallback);
  }

  /** The series, which must be given. */
  public double[] read(Value value, Quantity quantity) {
    if (!value.isPresent()) {
      throw value.expected("a number, or a list with one number per period");
    }
    if (value.isObject()) {
      return telemetry.resolve(value.get("telemetry").id(), quantity, horizon);
    }
    if (!value.isList()) {
      return constant(value.number());
    }
    List<Value> items = value.items();
    if (items.size() != horizon.periods()) {
      throw value.refuse(
          items.size()
              + " values for "
              + horizon.periods()
              + " periods; give one per period, or a single number");
    }
    return items.stream().mapToDouble(Value::number).toArray();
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

  private double[] constant(double value) {
    double[] series = new double[horizon.periods()];
    Arrays.fill(series, value);
    return series;
  }
}
