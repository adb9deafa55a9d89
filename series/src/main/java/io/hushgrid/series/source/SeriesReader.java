package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a document's SERIES (a number, a list, a file or telemetry) into one value per period. */
public final class SeriesReader {
  static final String REPEATED =
      " does not cover the horizon, so the nearest earlier value, or else the first, is repeated; ";

  /** A list of so many values, which says nothing of its times, is taken to be for one day. */
  private static final Set<Integer> PERIODS_OF_A_DAY = Set.of(24, 48, 96, 288);

  private final Horizon horizon;
  private final TelemetryResolver telemetry;
  private final @Nullable Path document;
  private final @Nullable Horizon written;
  private final @Nullable Consumer<String> misfits;
  private final NamedFiles files;

  /**
   * A reader for the series of one document.
   *
   * @param horizon the periods to plan
   * @param written the periods for which the document's lists were written; null if it does not say
   * @param document the file beside which series files lie; null for a document that came in a
   *     request, and then no file is ever opened
   */
  public SeriesReader(
      Horizon horizon,
      @Nullable Horizon written,
      @Nullable Path document,
      TelemetryResolver telemetry) {
    this(horizon, written, document, telemetry, null, new NamedFiles());
  }

  private SeriesReader(
      Horizon horizon,
      @Nullable Horizon written,
      @Nullable Path document,
      TelemetryResolver telemetry,
      @Nullable Consumer<String> misfits,
      NamedFiles files) {
    this.horizon = horizon;
    this.written = written;
    this.document = document;
    this.telemetry = telemetry;
    this.misfits = misfits;
    this.files = files;
  }

  /**
   * A reader for one part of the same document.
   *
   * @param written the periods for which that part's lists were written; null if it does not say
   * @param misfits hears of each series that is made to fit the horizon; null to refuse those
   */
  public SeriesReader forPart(@Nullable Horizon written, @Nullable Consumer<String> misfits) {
    return new SeriesReader(horizon, written, document, telemetry, misfits, files);
  }

  /** A reader of the same document for some of the periods alone. */
  public SeriesReader within(int first, int periods) {
    return new SeriesReader(
        horizon.part(first, periods),
        Objects.requireNonNullElse(written, horizon),
        document,
        telemetry,
        misfits,
        files);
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
    return files.notes();
  }

  /** What was guessed or passed over in those files, each said once. */
  public List<String> warnings() {
    return files.warnings();
  }

  private double[] fromList(Value value, Quantity quantity) {
    double[] values = value.items().stream().mapToDouble(Value::number).toArray();
    Horizon own = timesOf(value, values.length);
    if (own.equals(horizon)) {
      return values;
    }
    // A list stays with the times that it was written for when the horizon moves.
    double fraction = quantity == Quantity.ENERGY ? horizon.hours() / own.hours() : 1;
    List<Piece> pieces = new ArrayList<>();
    for (int t = 0; t < values.length; t++) {
      pieces.add(
          new Piece(
              own.startOf(t).toEpochMilli(),
              own.startOf(t + 1).toEpochMilli(),
              values[t] * fraction,
              value.line()));
    }
    List<Piece> repeats = Resampling.repeats(pieces, horizon);
    if (misfits != null && !repeats.isEmpty()) {
      pieces.addAll(repeats);
      misfits.accept(value.say("the list" + REPEATED + "give values for the whole horizon"));
    }
    String mend =
        "it was written for the document's own horizon, so use a number, a file or telemetry";
    return value.onBehalf(() -> Resampling.means("the list", pieces, horizon, mend, mend));
  }

  /** The periods that a list is for. */
  private Horizon timesOf(Value list, int values) {
    Horizon stated = Objects.requireNonNullElse(written, horizon);
    if (values == stated.periods()) {
      return stated;
    }
    String misfit = values + " values for " + stated.periods() + " periods";
    if (misfits == null || written != null || values < 1 || values > Horizon.MAX_PERIODS) {
      throw list.refuse(misfit + "; give one per period, or a single number");
    }
    Duration step =
        PERIODS_OF_A_DAY.contains(values) ? Duration.ofDays(1).dividedBy(values) : horizon.step();
    misfits.accept(
        list.say(
            misfit
                + ", so they are taken as periods of "
                + step
                + " from the horizon's start; say which periods they are for, as horizon: {start, step, periods}"));
    return new Horizon(horizon.start(), step, values, horizon.zone());
  }

  private double[] fromTelemetry(Value value, Quantity quantity) {
    String name = value.allow("telemetry", "scale", "add").get("telemetry").id();
    double scale = value.get("scale").number(1);
    double[] values = value.onBehalf(() -> telemetry.resolve(name, quantity, horizon));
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
      FileSeries column = files.read(value, spec, horizon, misfits != null);
      if (misfits != null && column.misfit() != null) {
        misfits.accept(value.say(column.misfit()));
      }
      Arrays.setAll(sum, t -> sum[t] + column.values()[t]);
    }
    return sum;
  }

  private double[] constant(double value) {
    double[] series = new double[horizon.periods()];
    Arrays.fill(series, value);
    return series;
  }
}
