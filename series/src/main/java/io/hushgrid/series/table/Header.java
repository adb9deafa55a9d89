package io.hushgrid.series.table;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The names of a table's columns.
 *
 * @param line The line on which they stand.
 * @param names One name per column.
 */
public record Header(long line, List<String> names) {
  /** A column's name, or its number where it has none. */
  public String name(int column) {
    return column < names.size() && !names.get(column).isEmpty()
        ? names.get(column)
        : "column " + (column + 1);
  }

  /**
   * The columns that go by a name, in any letter case: those that have just that name, else those
   * that have it but for spaces and punctuation, else those that start with it.
   */
  public List<Integer> find(String name) {
    String folded = fold(name);
    String letters = letters(name);
    List<Predicate<String>> tests =
        List.of(
            other -> fold(other).equals(folded),
            other -> !letters.isEmpty() && letters(other).equals(letters),
            other -> fold(other).startsWith(folded),
            other -> !letters.isEmpty() && letters(other).startsWith(letters));
    for (Predicate<String> test : tests) {
      List<Integer> found =
          IntStream.range(0, names.size()).filter(i -> test.test(name(i))).boxed().toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /** The one column that goes by a name; the refusal is made from what is wrong. */
  public int require(String name, Function<String, BadInputException> refusal) {
    List<Integer> found = find(name);
    if (found.isEmpty()) {
      throw refusal.apply(
          "no column is called "
              + Wording.quote(name)
              + " (the header has "
              + Wording.list(names)
              + ")");
    }
    if (found.size() > 1) {
      throw refusal.apply(
          Wording.quote(name)
              + " fits several columns ("
              + Wording.list(found.stream().map(this::name).toList())
              + ")");
    }
    return found.get(0);
  }

  private static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("\\s+", " ")
        .strip();
  }

  private static String letters(String name) {
    return fold(name).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
