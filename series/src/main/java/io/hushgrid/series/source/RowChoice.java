package io.hushgrid.series.source;

import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.DataPublisher;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The rows that {@code where} chooses. A value that no cell equals takes those that start with it
 * as a word.
 */
final class RowChoice {
  private final Map<Integer, Predicate<String>> tests = new HashMap<>();

  RowChoice(Table table, Map<String, String> where, Choices choices) {
    where.forEach(
        (name, text) -> {
          int column = table.require(name, "mend where");
          tests.put(
              column,
              test(table, column, Normalizer.normalize(text, Normalizer.Form.NFC), choices));
        });
    for (int column : table.columns(any -> true)) {
      Pattern others = DataPublisher.otherProducts(table.header().name(column));
      if (others != null) {
        tests.putIfAbsent(column, others.asMatchPredicate().negate());
      }
    }
  }

  private static Predicate<String> test(Table table, int column, String text, Choices choices) {
    if (table.sample(column).stream().anyMatch(text::equalsIgnoreCase)) {
      return text::equalsIgnoreCase;
    }
    Predicate<String> starts =
        cell ->
            cell.regionMatches(true, 0, text, 0, text.length())
                && (cell.length() == text.length()
                    || " :(-_/,".indexOf(cell.charAt(text.length())) >= 0);
    Set<String> starting = new TreeSet<>();
    Set<String> others = new TreeSet<>();
    table.forEachRow(
        row -> {
          String cell = row.cell(column);
          Set<String> seen = starts.test(cell) ? starting : others;
          if (seen.size() <= 30 || text.equalsIgnoreCase(cell)) {
            seen.add(cell);
          }
        });
    if (starting.stream().anyMatch(text::equalsIgnoreCase)) {
      return text::equalsIgnoreCase;
    }
    String header = table.quoted(column);
    if (starting.isEmpty()) {
      throw table.refuse(
          "no row has "
              + Wording.quote(text)
              + " under "
              + header
              + "; set where to one of "
              + Wording.list(others));
    }
    choices.certain("rows with " + Wording.list(starting) + " under " + header);
    return starts;
  }

  /** Whether rows are chosen by a column. */
  boolean uses(int column) {
    return tests.containsKey(column);
  }

  boolean has(Row row) {
    return tests.entrySet().stream()
        .allMatch(test -> test.getValue().test(row.cell(test.getKey())));
  }
}
