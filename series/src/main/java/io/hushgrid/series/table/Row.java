package io.hushgrid.series.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table, with its cells trimmed and the empty ones at its end dropped.
 *
 * @param line The line on which it starts.
 * @param cells Its cells.
 * @param fault Why its cells cannot be trusted, with the mend; null if they can.
 */
public record Row(long line, List<String> cells, @Nullable String fault) {
  private static final Pattern PADDING = Pattern.compile("[\\h\\v\\p{Cf}\\x00\\x1A]");

  /** The row of these cells as a file has them. */
  public static Row of(long line, Iterable<String> written) {
    List<String> cells = new ArrayList<>();
    written.forEach(cell -> cells.add(Normalizer.normalize(trim(cell), Normalizer.Form.NFC)));
    return new Row(line, List.of(), null).with(cells);
  }

  /** A cell, which is empty beyond the row's end. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** This row with other cells. */
  public Row with(List<String> other) {
    int size = other.size();
    while (size > 0 && other.get(size - 1).isEmpty()) {
      size--;
    }
    return new Row(line, size == other.size() ? other : other.subList(0, size), fault);
  }

  /** This row with each cell changed, given its column and its text. */
  public Row map(BiFunction<Integer, String, String> change) {
    return with(
        IntStream.range(0, cells.size()).mapToObj(i -> change.apply(i, cells.get(i))).toList());
  }

  /** This row with a fault. */
  public Row faulty(String problem) {
    return new Row(line, cells, problem);
  }

  private static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return (c <= ' ' || c > '~') && PADDING.matcher(String.valueOf(c)).matches();
  }
}
