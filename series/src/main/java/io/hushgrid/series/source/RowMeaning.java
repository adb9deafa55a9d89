package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.Unit;
import io.hushgrid.series.shape.TimeHeaders;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Settles whether rows are meter readings, changes of a state or values of their own, and gives
 * each its time.
 */
record RowMeaning(String file, SeriesSpec spec, Horizon horizon, Choices choices) {
  /** So long a time without a state, as when a logger restarts, takes the state before it. */
  private static final long SHORT_OUTAGE_MILLIS = 5 * 60_000;

  /** The rows as pieces that each have an end. */
  List<Piece> pieces(
      List<Piece> unsorted, @Nullable Unit unit, boolean timesAreEnds, String timeHeader) {
    List<Piece> rows = Piece.byStart(RowLengths.onWholeMinutes(unsorted).stream());
    boolean energy = unit != null && unit.quantity() == Quantity.ENERGY;
    if (spec.valuesAre() == SeriesSpec.Values.TOTALS) {
      if (unit != null && !energy) {
        throw BadInputException.in(
            file,
            "its values are in "
                + unit.name()
                + ", but totals are energy; choose another column, or set unit");
      }
      return new MeterTotals(file, horizon, choices).rises(rows, spec.timesAreEnds());
    }
    if (spec.valuesAre() == SeriesSpec.Values.CHANGES) {
      if (energy || timesAreEnds) {
        throw BadInputException.in(
            file,
            "an energy, or a row that its time ends, cannot hold until the next; set valuesAre to totals or perRow");
      }
      return held(rows, Long.MAX_VALUE / 2);
    }
    if (spec.valuesAre() == null
        && Quantity.ENERGY.gives(spec.quantity())
        && (energy || unit == null)
        && MeterTotals.areLikely(rows, energy)) {
      throw BadInputException.in(
          file,
          "the values hardly ever fall, like the running totals of a meter; set valuesAre to totals if they are, and to perRow if not");
    }
    List<Piece> pieces = RowLengths.complete(rows, timesAreEnds);
    boolean mayBeChanges =
        spec.valuesAre() == null
            && !energy
            && !timesAreEnds
            && rows.stream().allMatch(row -> row.hours() == 0);
    return mayBeChanges ? heldIfChanges(rows, pieces, timeHeader) : pieces;
  }

  private List<Piece> heldIfChanges(List<Piece> rows, List<Piece> stepped, String timeHeader) {
    long longest = Piece.steps(rows).mapToLong(Piece::millis).max().orElse(0);
    if (TimeHeaders.isOfChanges(timeHeader)) {
      return held(rows, longest);
    }
    long holes =
        IntStream.range(1, stepped.size())
            .filter(i -> stepped.get(i).start() > stepped.get(i - 1).end())
            .count();
    long repeats =
        IntStream.range(1, rows.size())
            .filter(i -> rows.get(i).value() == rows.get(i - 1).value())
            .count();
    if (holes < 3 || holes * 4 < rows.size() || repeats * 10 > rows.size()) {
      return stepped;
    }
    choices.guess(
        "the rows come at no fixed step, so they are taken as changes",
        "set valuesAre to changes, or to perRow if rows are missing");
    return held(rows, longest);
  }

  /** Each row lasts until the next, and the last as long as is given. */
  private List<Piece> held(List<Piece> rows, long last) {
    choices.certain("each row holds until the next");
    List<Piece> pieces = new ArrayList<>();
    int next = 0;
    for (int i = 0; i < rows.size(); i++) {
      Piece row = rows.get(i);
      while (next < rows.size() && rows.get(next).start() <= row.start()) {
        next++;
      }
      long end =
          next < rows.size()
              ? rows.get(next).start()
              : Math.min(
                  row.start() + last, Math.max(row.start() + 1, horizon.end().toEpochMilli()));
      boolean bridged =
          !row.hasValue()
              && i > 0
              && next < rows.size()
              && end - row.start() <= SHORT_OUTAGE_MILLIS;
      pieces.add(
          row.during(row.start(), end).withValue(bridged ? rows.get(i - 1).value() : row.value()));
    }
    if (spec.valuesAre() == null
        && !rows.isEmpty()
        && rows.get(rows.size() - 1).start() < horizon.end().minus(horizon.step()).toEpochMilli()) {
      choices.guess(
          "the last change, on line " + rows.get(rows.size() - 1).line() + ", is taken to hold on",
          "set valuesAre to changes if it does");
    }
    return pieces;
  }
}
