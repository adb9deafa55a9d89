package io.hushgrid.series.table;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names of a table's columns.
 *
 * @param line The line on which they stand.
 * @param names One name per column: its cell in the last row of the header, with any unit under it.
 * @param fullNames Each column's cells in all the rows of the header, joined from the top.
 */
public record Header(long line, List<String> names, List<String> fullNames) {
  private static final Pattern NUMBERED = Pattern.compile("column ([1-9]\\d{0,3})");

  /** A header of one row. */
  public Header(long line, List<String> names) {
    this(line, names, names);
  }

  /** A column's shortest name that tells it from the others, or its number where it has none. */
  public String name(int column) {
    if (column < 0 || column >= names.size()) {
      return numbered("", column);
    }
    String own = names.get(column);
    String full = fullNames.get(column);
    boolean tells =
        own.equals(full) || (!own.isEmpty() && names.indexOf(own) == names.lastIndexOf(own));
    return numbered(tells ? own : full, column);
  }

  /** A column's cells in all the rows of the header. */
  public String fullName(int column) {
    return numbered(column >= 0 && column < names.size() ? fullNames.get(column) : "", column);
  }

  /** The columns that pass a test. */
  List<Integer> columns(Predicate<Integer> test) {
    return IntStream.range(0, names.size()).boxed().filter(test).toList();
  }

  /** This header with some columns named otherwise; the change gives null for the rest. */
  public Header renamed(IntFunction<@Nullable String> change) {
    List<String> own = new ArrayList<>(names);
    List<String> full = new ArrayList<>(fullNames);
    for (int column = 0; column < own.size(); column++) {
      String name = change.apply(column);
      if (name != null) {
        own.set(column, name);
        full.set(column, name);
      }
    }
    return new Header(line, own, full);
  }

  /**
   * The columns that go by a name, in any letter case: those that have just that name, else those
   * that have it but for spaces and punctuation, else those that start with it.
   */
  public List<Integer> find(String name) {
    return find(name, names);
  }

  private List<Integer> find(String name, List<String> among) {
    String folded = fold(name);
    String letters = letters(name);
    List<Predicate<String>> tests =
        List.of(
            other -> fold(other).equals(folded),
            other -> !letters.isEmpty() && letters(other).equals(letters),
            other -> fold(other).startsWith(folded),
            other -> !letters.isEmpty() && letters(other).startsWith(letters));
    for (Predicate<String> test : tests) {
      List<Integer> found = columns(i -> test.test(numbered(among.get(i), i)));
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /**
   * The columns that a user may mean: by their names, else by their full names, else by some words
   * of those in their order, else by their number.
   */
  public List<Integer> search(String name) {
    List<Integer> own = find(name);
    List<Integer> full = own.size() == 1 ? own : find(name, fullNames);
    if (!own.isEmpty() || !full.isEmpty()) {
      return full.size() == 1 || own.isEmpty() ? full : own;
    }
    Matcher number = NUMBERED.matcher(fold(name));
    int place = number.matches() ? Integer.parseInt(number.group(1)) - 1 : -1;
    return columns(
        i -> place < 0 ? !fullNames.equals(names) && hasWords(fullNames.get(i), name) : i == place);
  }

  private static boolean hasWords(String full, String name) {
    Iterator<String> words = words(full).iterator();
    for (String wanted : words(name)) {
      boolean found = false;
      while (!found && words.hasNext()) {
        found = words.next().equals(wanted);
      }
      if (!found) {
        return false;
      }
    }
    return !words(name).isEmpty();
  }

  private static List<String> words(String name) {
    return Arrays.stream(fold(name).split("[^\\p{L}\\p{N}]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static String numbered(String name, int column) {
    return name.isEmpty() ? "column " + (column + 1) : name;
  }

  /** The one column that a user means; the refusal is made from what is wrong. */
  public int require(String name, Function<String, BadInputException> refusal) {
    List<Integer> found = search(name);
    if (found.isEmpty()) {
      throw refusal.apply(
          "no column is called "
              + Wording.quote(name)
              + " (the header has "
              + Wording.list(IntStream.range(0, names.size()).mapToObj(this::name).toList())
              + ")");
    }
    if (found.size() > 1) {
      throw refusal.apply(
          Wording.quote(name)
              + " fits several columns ("
              + Wording.list(found.stream().map(this::name).toList())
              + "), the last of which is also called "
              + Wording.quote(numbered("", found.get(found.size() - 1))));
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
