package io.hushgrid.series.shape;

import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Serial;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Spells out the dates that a spreadsheet saved as numbers. */
public final class SerialDates {
  private SerialDates() {}

  /** The first cell of a row that may be such a date, or -1. */
  static int columnIn(Row row) {
    return IntStream.range(0, row.cells().size() > 1 ? row.cells().size() : 0)
        .filter(i -> Serial.parse(row.cell(i)) != null)
        .findFirst()
        .orElse(-1);
  }

  /** The table with times in those of these columns that hold serial dates. */
  public static Table spelled(Table table, Predicate<Integer> mayHoldTimes, Choices choices) {
    List<Integer> columns =
        table.columns(
            column ->
                mayHoldTimes.test(column)
                    && table.isMostly(column, cell -> Serial.parse(cell) != null));
    if (columns.isEmpty()) {
      return table;
    }
    choices.certain(
        "serial dates under " + Wording.list(columns.stream().map(table.header()::name).toList()));
    return table.reshaped(
        table.layout().titles(),
        table.header(),
        row ->
            List.of(
                row.map(
                    (column, cell) ->
                        columns.contains(column)
                            ? Objects.requireNonNullElse(Serial.parse(cell), cell)
                            : cell)));
  }
}
