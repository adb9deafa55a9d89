package io.hushgrid.series.source;

import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the column that holds a series' values. */
final class ValueColumn {
  private ValueColumn() {}

  /** The column that the document names, or else the only one with numbers in it. */
  static int find(Table table, TimeColumns times, @Nullable String named) {
    Header header = table.header();
    if (named != null) {
      List<Integer> values =
          header.search(named).stream().filter(column -> !times.includes(column)).toList();
      return values.size() == 1 ? values.get(0) : table.require(named, "set column to one header");
    }
    List<Integer> open =
        new ArrayList<>(
            table.columns(column -> !times.includes(column) && !isCounter(header, column)));
    if (open.size() == 1) {
      return open.get(0);
    }
    List<Integer> numeric = new ArrayList<>();
    table.forEachRow(
        row -> open.removeIf(column -> Numbers.isNumber(row.cell(column)) && numeric.add(column)));
    if (numeric.size() != 1) {
      List<String> names =
          numeric.isEmpty() ? header.names() : numeric.stream().sorted().map(header::name).toList();
      throw table.refuse(
          (numeric.isEmpty() ? "no column holds numbers" : "several columns hold numbers")
              + "; set column to one of "
              + Wording.list(names));
    }
    return numeric.get(0);
  }

  private static boolean isCounter(Header header, int column) {
    return header.line() > 0
        && header.names().size() > 2
        && (header.names().get(column).matches("(?i)#|id|index|row|nr?\\.?|no\\.?|sequence")
            || (column == 0 && header.names().get(0).isEmpty()));
  }
}
