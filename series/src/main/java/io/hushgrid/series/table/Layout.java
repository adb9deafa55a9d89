package io.hushgrid.series.table;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Zones;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * How a table is laid out, as its first rows show.
 *
 * @param separator What stands between cells.
 * @param titles The rows above the header.
 * @param header The header, with any row of units under it joined on.
 * @param sample The first rows of data.
 */
record Layout(char separator, List<Row> titles, Header header, List<Row> sample) {
  private static final int HEAD_CHARS = 1 << 18;
  private static final int SAMPLE_ROWS = 300;
  private static final int MAX_COLUMNS = 5000;

  /** Finds the header by the names expected in it, or else as the row above the first times. */
  static Layout detect(TextSource source, Collection<String> expected) throws IOException {
    String head = source.head(HEAD_CHARS);
    if (head.isBlank()) {
      throw new BadInputException(source.name() + ": it is empty; give a header and rows");
    }
    Layout best = null;
    long bestScore = 0;
    for (char separator : "\t;|,".toCharArray()) {
      List<Row> rows = new ArrayList<>();
      if (head.indexOf(separator) >= 0) {
        Rows.read(
            source.name(),
            new StringReader(head),
            1,
            separator,
            true,
            row -> row.cells().size() <= MAX_COLUMNS && rows.add(row) && rows.size() < SAMPLE_ROWS);
      }
      int named = namedHeader(rows, expected);
      long score =
          rows.stream().filter(row -> timeColumn(row) >= 0).count() + (named < 0 ? 0 : SAMPLE_ROWS);
      if (score > bestScore) {
        best = of(separator, rows, named < 0 ? headerAboveTimes(rows) : named);
        bestScore = score;
      }
    }
    if (best == null) {
      throw new BadInputException(
          source.name()
              + ": found no rows with a date and a value, in a text that starts "
              + Wording.quote(head.strip().lines().findFirst().orElse(""))
              + "; give times such as 2024-05-12 13:00, in at most "
              + MAX_COLUMNS
              + " columns separated by commas, semicolons or tabs");
    }
    return best;
  }

  private static Layout of(char separator, List<Row> rows, int at) {
    if (at < 0) {
      int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
      return new Layout(separator, List.of(), new Header(0, Collections.nCopies(width, "")), rows);
    }
    List<String> names = new ArrayList<>(rows.get(at).cells());
    int data = at + 1;
    for (; data < rows.size() && isUnits(rows.get(data)); data++) {
      Row units = rows.get(data);
      for (int i = 0; i < names.size(); i++) {
        names.set(i, (names.get(i) + " " + units.cell(i)).strip());
      }
    }
    return new Layout(
        separator,
        rows.subList(0, at),
        new Header(rows.get(at).line(), names),
        rows.subList(data, rows.size()));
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
  private static int headerAboveTimes(List<Row> rows) {
    int[] columns = rows.stream().mapToInt(Layout::timeColumn).toArray();
    int[] timed = Arrays.stream(columns).filter(column -> column >= 0).sorted().toArray();
    int usual = timed[timed.length / 2];
    int header = -1;
    for (int i = 0; i < rows.size(); i++) {
      boolean followedByWords =
          i + 1 < rows.size()
              && isWords(rows.get(i + 1))
              && rows.get(i + 1).cells().size() > rows.get(i).cells().size();
      if (columns[i] == usual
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
      if (Span.parse(row.cell(i)) != null || Span.parse(Span.widen(row.cell(i))) != null) {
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
        && (row.cell(0).isEmpty() || filled.stream().allMatch(Layout::isUnitOrFormat));
  }

  private static boolean isUnitOrFormat(String cell) {
    return cell.matches(
            "(?i)[\\[(].*[\\])]|-|%|units?|[dmyh]{2,4}[-./:].*|(\\S{1,4} ?/ ?)?[kmg]?wh?")
        || (cell.length() <= 8 && Zones.inHeader(cell) != null);
  }
}
