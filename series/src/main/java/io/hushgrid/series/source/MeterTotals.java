package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a meter's running totals into the energy between its readings. */
record MeterTotals(String file, Horizon horizon, Choices choices) {
  /** No step is taken to hold more than so many times the highest power of the others. */
  private static final double MOST_ABOVE_USUAL = 3;

  /**
   * Whether rows in the order of time look like totals: they stand far above what they rise by, or,
   * if they are known to be energy, they climb for long and fall only back to nothing.
   */
  static boolean areLikely(List<Piece> rows, boolean energy) {
    double[] values = rows.stream().mapToDouble(Piece::value).filter(Double::isFinite).toArray();
    double[] steps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
    double[] rises = Arrays.stream(steps).filter(step -> step > 0).sorted().toArray();
    long falls = Arrays.stream(steps).filter(step -> step < 0).count();
    long resets =
        IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1] / 4).count();
    double highest = Arrays.stream(values).max().orElse(0);
    if (rises.length == 0) {
      return energy
          && falls == 0
          && values.length >= 8
          && highest > 100
          && highest != Math.rint(highest);
    }
    boolean high = rises.length >= 3 && highest > 50 * rises[rises.length / 2];
    if (high && falls * 12 <= rises.length) {
      return true;
    }
    return energy && rises.length >= 8 && falls == resets && rises.length >= 6 * resets;
  }

  /**
   * The rise from each reading to the next. A reading of a row with two times was taken at its end,
   * unless told otherwise.
   */
  List<Piece> rises(List<Piece> rows, @Nullable Boolean atEnds) {
    if (atEnds == null && rows.stream().anyMatch(row -> row.hours() > 0)) {
      choices.guess(
          "each total is taken as read at the end of its row", "set timesAre to starts or ends");
    }
    choices.certain("running totals");
    List<Piece> readings = readings(RowLengths.padded(rows), Objects.equals(atEnds, false));
    double[] rates =
        Piece.steps(readings).mapToDouble(Piece::rate).filter(rate -> rate > 0).sorted().toArray();
    double usualRate = rates.length == 0 ? 0 : rates[(rates.length - 1) * 9 / 10];
    long[] lengths = Piece.steps(readings).mapToLong(Piece::millis).sorted().toArray();
    List<Piece> rises = new ArrayList<>();
    int from = 0;
    for (int to = 1; to < readings.size(); to++) {
      Piece before = readings.get(from);
      Piece rise = before.riseTo(readings.get(to));
      double most = MOST_ABOVE_USUAL * usualRate * rise.hours();
      if (rise.value() < -most
          && to + 1 < readings.size()
          && comesBack(before, readings.get(to), readings.get(to + 1), usualRate)) {
        warn(rise, "the total drops for this one reading, which is left out");
        continue;
      }
      if (rise.millis() > 2 * Math.max(lengths[lengths.length / 2], horizon.step().toMillis())) {
        warn(
            rise,
            "no reading in the "
                + Wording.number(rise.hours())
                + " hours before this one, so their energy is spread evenly");
      }
      rises.add(
          rise.value() >= 0
              ? rise
              : rise.withValue(acrossFall(before.value(), readings.get(to).value(), rise, most)));
      from = to;
    }
    return rises;
  }

  private List<Piece> readings(List<Piece> rows, boolean atStarts) {
    TreeMap<Long, Piece> readings = new TreeMap<>();
    for (Piece row : rows) {
      long time = atStarts ? row.start() : row.end();
      Piece reading = row.during(time, time);
      Piece other = row.hasValue() ? readings.putIfAbsent(time, reading) : null;
      if (other != null
          && other.value() != row.value()
          && reading.during(time - 1, time + 1).overlaps(horizon)) {
        throw BadInputException.at(
            file,
            row.line(),
            "a second total for its time, which differs from line "
                + other.line()
                + "; choose one register with where: {HEADER: VALUE}");
      }
    }
    return List.copyOf(readings.values());
  }

  private static boolean comesBack(Piece before, Piece dropped, Piece after, double usualRate) {
    return after.value() >= before.value()
        && dropped.riseTo(after).rate() > MOST_ABOVE_USUAL * usualRate;
  }

  private double acrossFall(double before, double after, Piece rise, double most) {
    String fall = "the total falls from " + Wording.number(before) + " to " + Wording.number(after);
    if (after >= 0 && (after <= most || after == 0)) {
      double toRollOver = Math.pow(10, Math.ceil(Math.log10(before))) - before;
      boolean rolls = before > 9000 && toRollOver <= most;
      warn(
          rise,
          fall
              + ", so the meter is taken to have "
              + (rolls ? "rolled over" : "started again from 0"));
      return after + (rolls ? toRollOver : 0);
    }
    if (before - after <= most) {
      warn(rise, fall + ", which is taken as energy that was fed in");
      return rise.value();
    }
    if (rise.overlaps(horizon)) {
      throw BadInputException.at(
          file,
          rise.line(),
          fall
              + ", so the energy in between is unknown; if the meter was changed, add the difference to the later readings");
    }
    return Double.NaN;
  }

  private void warn(Piece rise, String what) {
    if (rise.overlaps(horizon)) {
      choices.fault(rise.line(), what);
    }
  }
}
