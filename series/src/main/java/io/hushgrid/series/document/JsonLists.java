package io.hushgrid.series.document;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.time.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lists in a JSON document, each as rows of cells: lists of records or of lists, lists that
 * stand side by side, and objects whose keys are times. Nested keys are joined with dots.
 */
public final class JsonLists {
  private static final Pattern START =
      Pattern.compile(
          "\\s*+(?://.*+\\s*+)?(?:\\[\\s*+)*+(?:\\{\\s*+[\"}]|(?<=[\\[\\s])[\"\\d\\]])");
  private static final long MOST_CELLS = 10_000_000;

  /**
   * The rows that stand under one path.
   *
   * @param path The keys that lead to them.
   * @param keys The column of each key.
   * @param rows The rows.
   */
  public record Listed(String path, Map<String, Integer> keys, List<Row> rows) {}

  private final String file;
  private final Map<String, Listed> lists = new LinkedHashMap<>();
  private final Map<String, String> facts = new LinkedHashMap<>();
  private long cells;

  /** Reads a document. */
  public JsonLists(TextSource source) {
    this.file = source.name();
    walk(Document.readJson(source), "", null);
  }

  /** Whether a text starts as JSON does. */
  public static boolean isJson(TextSource source) {
    String head = source.start();
    return source.endsWith(".json")
        || (head.matches("(?s)[\\[{].*") && START.matcher(head).lookingAt());
  }

  /** The lists, in the document's order. */
  public List<Listed> lists() {
    return List.copyOf(lists.values());
  }

  /** The single values that stand in no list, by their paths. */
  public Map<String, String> facts() {
    return Collections.unmodifiableMap(facts);
  }

  /** The outer cells are those of the records that the node stands in; null if it is in none. */
  private void walk(Node node, String path, @Nullable Map<String, String> outer) {
    if (node instanceof Node.Sequence list) {
      list.items().forEach(item -> walkItem(item, path, outer == null ? Map.of() : outer));
    } else if (node instanceof Node.Mapping object && hasTimesForKeys(object)) {
      String last = path.substring(path.lastIndexOf('.') + 1);
      object
          .entries()
          .forEach(
              (time, value) -> {
                Map<String, String> own = new LinkedHashMap<>(Map.of("time", time));
                flatten(
                    value,
                    value instanceof Node.Mapping ? "" : last.isEmpty() ? "value" : last,
                    own);
                add(path, value.line(), own, outer);
              });
    } else if (node instanceof Node.Mapping object) {
      addSideBySide(object, path, outer);
      object.entries().forEach((key, value) -> walk(value, joined(path, key), outer));
    } else if (node instanceof Node.Scalar scalar && outer == null) {
      facts.put(path, scalar.text());
    }
  }

  private void walkItem(Node item, String path, Map<String, String> outer) {
    Map<String, String> own = new LinkedHashMap<>();
    if (item instanceof Node.Mapping record && !hasTimesForKeys(record)) {
      flatten(record, "", own);
      add(path, item.line(), own, outer);
      outer.forEach(own::putIfAbsent);
      walk(item, path, own);
    } else if (item instanceof Node.Sequence row && isFlat(row)) {
      row.items().forEach(cell -> own.put("column " + (own.size() + 1), text(cell)));
      add(path, item.line(), own, outer);
    } else {
      walk(item, path, outer);
    }
  }

  private void addSideBySide(
      Node.Mapping object, String path, @Nullable Map<String, String> outer) {
    Map<String, List<Node>> columns = new LinkedHashMap<>();
    object
        .entries()
        .forEach(
            (key, value) -> {
              if (value instanceof Node.Sequence list && isFlat(list)) {
                columns.put(key, list.items());
              }
            });
    int length = columns.values().stream().mapToInt(List::size).max().orElse(0);
    columns.values().removeIf(column -> column.size() != length);
    for (int i = 0; columns.size() > 1 && i < length; i++) {
      Map<String, String> own = new LinkedHashMap<>();
      int line = 0;
      for (Map.Entry<String, List<Node>> column : columns.entrySet()) {
        own.put(column.getKey(), text(column.getValue().get(i)));
        line = column.getValue().get(i).line();
      }
      add(path, line, own, outer);
    }
  }

  // A row also gets the cells of the records around it, so that those can choose it.
  private void add(
      String path, int line, Map<String, String> own, @Nullable Map<String, String> outer) {
    Map<String, String> all = new LinkedHashMap<>(own);
    if (outer != null && !outer.isEmpty()) {
      boolean dated = own.values().stream().anyMatch(Span::isOne);
      outer.forEach(
          (key, text) -> {
            if (!dated || !Span.isOne(text)) {
              all.putIfAbsent(key, text);
            }
          });
    }
    Listed listed =
        lists.computeIfAbsent(
            path, key -> new Listed(key, new LinkedHashMap<>(), new ArrayList<>()));
    all.keySet().forEach(key -> listed.keys().putIfAbsent(key, listed.keys().size()));
    cells += listed.keys().size();
    if (listed.keys().size() > InputLimits.MAX_COLUMNS || cells > MOST_CELLS) {
      throw BadInputException.at(
          file,
          line,
          "beyond the limit of "
              + InputLimits.MAX_COLUMNS
              + " keys or "
              + MOST_CELLS
              + " cells; cut the file to what the horizon needs");
    }
    Row row =
        Row.of(
            line, listed.keys().keySet().stream().map(key -> all.getOrDefault(key, "")).toList());
    if (!row.cells().isEmpty()) {
      listed.rows().add(row);
    }
  }

  private static void flatten(Node node, String path, Map<String, String> into) {
    if (node instanceof Node.Mapping object) {
      if (!hasTimesForKeys(object)) {
        object.entries().forEach((key, value) -> flatten(value, joined(path, key), into));
      }
    } else if (!(node instanceof Node.Sequence)) {
      into.put(path, text(node));
    }
  }

  private static boolean hasTimesForKeys(Node.Mapping object) {
    return !object.entries().isEmpty()
        && object.entries().keySet().stream().limit(3).allMatch(Span::isOne);
  }

  private static boolean isFlat(Node.Sequence list) {
    return list.items().stream()
        .allMatch(item -> item instanceof Node.Scalar || item instanceof Node.Empty);
  }

  private static String text(Node node) {
    return node instanceof Node.Scalar scalar ? scalar.text() : "";
  }

  private static String joined(String path, String key) {
    String cut =
        key.length() > InputLimits.MAX_ID_LENGTH
            ? key.substring(0, InputLimits.MAX_ID_LENGTH)
            : key;
    return path.isEmpty() ? cut : path + "." + cut;
  }
}
