package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.SeriesShape;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Span;
import java.util.List;

/** Reads one column of a table of times and values, in two passes. */
final class TableSeries {
  private final Table table;
  private final SeriesSpec spec;
  private final Horizon horizon;
  private final Choices choices;
  private final TimeColumns times;
  private final RowChoice choice;
  private final int column;
  private final Numbers numbers;
  private final ValueUnits units;
  private final Timeline timeline;
  private final NearbyPieces nearby;
  private long timeless;
  private long firstTimeless;

  TableSeries(Table written, SeriesSpec spec, Horizon horizon, Choices choices) {
    SeriesShape shape = SeriesShape.of(written, spec.column(), spec.timeColumn(), choices);
    this.table = shape.table();
    this.spec = spec;
    this.horizon = horizon;
    this.choices = choices;
    this.choice = new RowChoice(table, spec.where(), choices);
    this.times = new TimeColumns(table, spec.timeColumn(), choice::uses);
    this.column = ValueColumn.find(table, times, shape.column());
    this.numbers = new Numbers(table, column, spec.decimal(), "set decimal to point or comma");
    this.units = new ValueUnits(table, column, spec, choices);
    this.timeline = new Timeline(table, times, shape.publisher(), spec, horizon);
    this.nearby = new NearbyPieces(horizon);
  }

  Reading read() {
    table.forEachRow(this::see);
    timeline.settle(choices);
    table.forEachRow(this::take);
    Unit unit = units.unit();
    List<Piece> pieces =
        new RowMeaning(table.name(), spec, horizon, choices)
            .pieces(
                nearby.pieces(),
                spec.unit() == null ? unit : spec.unit(),
                timeline.timesAreEnds(),
                times.name());
    if (!pieces.isEmpty() && pieces.stream().allMatch(piece -> piece.hours() == 0)) {
      throw table.refuse(
          "all rows have the same time, so their length is unknown; give each a date and a time of day, or an end");
    }
    String skipped =
        timeless == 0
            ? ""
            : "; rows skipped for want of a readable time: "
                + timeless
                + ", the first on line "
                + firstTimeless;
    return new Reading(
        pieces,
        unit,
        table.describe()
            + "; column "
            + table.quoted(column)
            + "; "
            + timeline.describe()
            + skipped,
        nearby.gapMend()
            + (spec.valuesAre() == null
                ? "; if each row holds until the next, set valuesAre: changes"
                : "")
            + skipped,
        "remove one, choose rows with where: {HEADER: VALUE}, or set zone if the clocks change here");
  }

  private void see(Row row) {
    if (!choice.has(row)) {
      return;
    }
    Span span = times.span(row);
    if (span != null) {
      timeline.see(row, span);
      if (row.fault() == null) {
        numbers.see(row);
      }
    } else if (!units.isLegend(row) && timeless++ == 0) {
      firstTimeless = row.line();
    }
  }

  private void take(Row row) {
    Span span = choice.has(row) ? times.span(row) : null;
    if (span == null) {
      return;
    }
    Piece piece = null;
    try {
      piece = timeline.place(row, span, Numbers.isMissing(row.cell(column)));
      if (piece != null) {
        nearby.add(piece.withValue(value(row, nearby.touches(piece))));
      }
    } catch (BadInputException fault) {
      if (piece == null ? timeline.isNearHorizon(span) : nearby.touches(piece)) {
        throw fault;
      }
      choices.fault(fault.getMessage() + " (the row is not needed, and is left out)");
      if (piece != null) {
        // It stays as a gap, in case that it lasts into the horizon.
        nearby.add(piece);
      }
    }
  }

  private double value(Row row, boolean needed) {
    if (row.fault() != null) {
      throw table.refuse(row, row.fault());
    }
    double value = numbers.read(row);
    if (Double.isFinite(value)) {
      return value * units.factor(row, numbers.unit(row));
    }
    if (needed && !Numbers.isMissing(row.cell(column))) {
      throw table.refuse(
          row,
          table.quoted(row, column)
              + ", for "
              + Wording.plain(times.text(row))
              + ", is not a number; write one such as 62.04");
    }
    return Double.NaN;
  }
}
