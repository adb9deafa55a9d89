package io.hushgrid.series.shape;

import io.hushgrid.series.Unit;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Layout;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Zones;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the header among a table's first rows: by the names expected in it, or else above the first
 * times.
 */
final class HeaderFinder {
  static final int SAMPLE_ROWS = 300;

  private static final int MOST_STACKED = 12;

  private final List<Row> rows;
  private final int named;
  private final int hours;
  private final int[] timeColumns;

  HeaderFinder(List<Row> rows, Collection<String> expected) {
    this.rows = rows;
    this.named = namedHeader(rows, expected);
    this.hours =
        IntStream.range(0, rows.size() - 1)
            .filter(i -> HourColumns.areIn(rows.get(i).cells()))
            .findFirst()
            .orElse(-1);
    int[] found = rows.stream().mapToInt(HeaderFinder::timeColumn).toArray();
    // Numbers can pass for dates by chance, so they must be far more than the written ones.
    for (int[] numbers :
        List.of(
            rows.stream().mapToInt(SplitDates::columnIn).toArray(),
            rows.stream().mapToInt(SerialDates::columnIn).toArray())) {
      found = count(numbers) > 2 * count(found) ? numbers : found;
    }
    this.timeColumns = found;
  }

  /** How much the rows look like a table; 0 if not at all. */
  long score() {
    return (hours < 0 ? count(timeColumns) : rows.size() - hours) + (named < 0 ? 0 : SAMPLE_ROWS);
  }

  /** The layout, where the score is above 0. */
  Layout layout() {
    int at = named >= 0 ? named : hours >= 0 ? hours : headerAboveTimes();
    if (at < 0) {
      int first = firstTimed(0);
      int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
      return new Layout(
          rows.subList(0, first),
          new Header(0, Collections.nCopies(width, "")),
          rows.subList(first, rows.size()));
    }
    int data = at + 1;
    while (data < rows.size() && isUnits(rows.get(data))) {
      data++;
    }
    int width = rows.get(at).cells().size();
    int top = at;
    while (top > 0 && at - top < MOST_STACKED && isStacked(top - 1, top, width)) {
      top--;
    }
    int below = data;
    while (below < firstTimed(data)
        && below - at < MOST_STACKED
        && isStacked(below, below, width)) {
      below++;
    }
    List<Row> stack =
        new ArrayList<>(rows.subList(top, at).stream().map(row -> filled(row, width)).toList());
    stack.addAll(rows.subList(at, below));
    return new Layout(
        rows.subList(0, at),
        new Header(
            rows.get(at).line(), joined(rows.subList(at, data), width), joined(stack, width)),
        rows.subList(data, rows.size()));
  }

  private boolean isStacked(int index, int next, int width) {
    Row row = rows.get(index);
    return rows.get(next).line() - row.line() <= 1
        && timeColumns[index] != usualColumn()
        && row.cells().size() > 1
        && row.cells().size() <= width
        && (row.cell(0).isEmpty() || row.cells().size() * 2 > width);
  }

  // A cell that was merged across columns is saved in the first of them.
  private static Row filled(Row row, int width) {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      cells.add(row.cell(i).isEmpty() && i > 0 ? cells.get(i - 1) : row.cell(i));
    }
    return row.with(cells);
  }

  private static List<String> joined(List<Row> stack, int width) {
    return IntStream.range(0, width)
        .mapToObj(
            i ->
                stack.stream()
                    .map(row -> row.cell(i))
                    .filter(cell -> !cell.isEmpty())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  private int firstTimed(int from) {
    return IntStream.range(from, rows.size())
        .filter(i -> timeColumns[i] >= 0)
        .findFirst()
        .orElse(from);
  }

  private int usualColumn() {
    int[] timed = Arrays.stream(timeColumns).filter(column -> column >= 0).sorted().toArray();
    return timed.length == 0 ? Integer.MAX_VALUE : timed[timed.length / 2];
  }

  private static long count(int[] columns) {
    return Arrays.stream(columns).filter(column -> column >= 0).count();
  }

  private static int namedHeader(List<Row> rows, Collection<String> expected) {
    int best = -1;
    long most = 1;
    for (int i = 0; i < rows.size() && most < expected.size(); i++) {
      if (isWords(rows.get(i))) {
        Header header = new Header(0, rows.get(i).cells());
        long found = expected.stream().filter(name -> !header.find(name).isEmpty()).count();
        if (found > most) {
          best = i;
          most = found;
        }
      }
    }
    return best;
  }

  // Titles may hold dates too, so data is what has its time in the usual column, under a header.
  private int headerAboveTimes() {
    int usual = usualColumn();
    int header = -1;
    for (int i = 0; i < rows.size(); i++) {
      boolean followedByWords =
          i + 1 < rows.size()
              && isWords(rows.get(i + 1))
              && rows.get(i + 1).cells().size() > rows.get(i).cells().size();
      if (timeColumns[i] == usual
          && header >= 0
          && !followedByWords
          && rows.get(i).cells().size() > 1) {
        return header;
      }
      if (isWords(rows.get(i)) && (header < 0 || !isUnits(rows.get(i))) && i + 1 < rows.size()) {
        header = i;
      }
    }
    return -1;
  }

  private static int timeColumn(Row row) {
    for (int i = 0; row.cells().size() > 1 && i < row.cells().size(); i++) {
      if (Span.isOne(row.cell(i))) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isWords(Row row) {
    return row.cells().size() > 1
        && row.cells().stream().filter(Numbers::isNumber).count() * 2 < row.cells().size()
        && timeColumn(row) < 0;
  }

  private static boolean isUnits(Row row) {
    List<String> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    return isWords(row)
        && filled.stream().anyMatch(cell -> Unit.in(cell) != null)
        && (row.cell(0).isEmpty() || filled.stream().allMatch(HeaderFinder::isUnitOrFormat));
  }

  private static boolean isUnitOrFormat(String cell) {
    return cell.matches(
            "(?i)[\\[(].*[\\])]|-|%|units?|[dmyh]{2,4}[-./:].*|(\\S{1,4} ?/ ?)?[kmg]?wh?")
        || (cell.length() <= 8 && Zones.inHeader(cell) != null);
  }
}
