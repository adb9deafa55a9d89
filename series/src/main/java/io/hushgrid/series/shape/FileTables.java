package io.hushgrid.series.shape;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.JsonLists;
import io.hushgrid.series.format.DelimitedText;
import io.hushgrid.series.format.WorkbookSheet;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Layout;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Origin;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a file: the one of a delimited text, a workbook's sheets, or a JSON document's
 * lists.
 */
public final class FileTables {
  private static final int HEAD_CHARS = 1 << 18;
  private static final Pattern UNIT_KEY =
      Pattern.compile("(?i)(?:.*[._])?(?:units?|uom|unit_of_measurement)");
  private static final Pattern ZONE_KEY = Pattern.compile("(?i)(?:.*\\.)?(?:time_?zone|tz)");

  private final String file;
  private final List<Table> tables = new ArrayList<>();
  private final Set<String> hidden = new HashSet<>();

  /**
   * Finds the tables and their headers.
   *
   * @param expected names that a header is likely to have; may be empty
   */
  public FileTables(TextSource source, Collection<String> expected) {
    this.file = source.name();
    if (source.isWorkbook()) {
      WorkbookSheet.all(source).forEach(sheet -> addSheet(sheet, expected));
    } else if (JsonLists.isJson(source)) {
      JsonLists json = new JsonLists(source);
      json.lists().forEach(list -> addList(list, json.facts()));
    } else {
      addText(source, expected);
    }
    if (tables.isEmpty()) {
      throw BadInputException.in(
          file,
          "found no sheet or list with dates and values; give times such as 2024-05-12 13:00");
    }
  }

  /**
   * The table that is named, or else the only one that has the most of these columns.
   *
   * @param key how the user names a sheet or a list
   */
  public Table choose(@Nullable String part, Collection<String> columns, String key) {
    List<Table> fitting = tables;
    if (part != null) {
      fitting =
          tables.stream()
              .filter(table -> table.origin().part().equalsIgnoreCase(part.strip()))
              .toList();
      if (fitting.isEmpty()) {
        throw BadInputException.in(
            file,
            "no sheet or list called "
                + Wording.quote(part)
                + " holds a table; "
                + (tables.get(0).origin().part().isEmpty()
                    ? "leave out " + key
                    : setToOneOf(key, tables)));
      }
    }
    fitting =
        best(
            fitting,
            table ->
                columns.stream().filter(name -> !table.header().search(name).isEmpty()).count());
    fitting = best(fitting, table -> hidden.contains(table.origin().part()) ? 0 : 1);
    fitting = best(fitting, FileTables::rowsOfNumbers);
    if (fitting.size() > 1) {
      throw BadInputException.in(
          file, "several sheets or lists hold tables; " + setToOneOf(key, fitting));
    }
    return fitting.get(0);
  }

  private static String setToOneOf(String key, List<Table> among) {
    return "set "
        + key
        + " to one of "
        + Wording.list(among.stream().map(table -> table.origin().part()).toList());
  }

  private static List<Table> best(List<Table> among, ToLongFunction<Table> merit) {
    if (among.size() == 1) {
      return among;
    }
    long most = among.stream().mapToLong(merit).max().orElse(0);
    return among.stream().filter(table -> merit.applyAsLong(table) == most).toList();
  }

  // A cover sheet may have a date or two, but no column of numbers beside them.
  private static long rowsOfNumbers(Table table) {
    return table.layout().sample().stream()
        .filter(row -> row.cells().stream().anyMatch(Numbers::isNumber))
        .limit(2)
        .count();
  }

  private void addText(TextSource source, Collection<String> expected) {
    DelimitedText.requireFewRows(source);
    String head = source.head(HEAD_CHARS);
    if (head.isBlank()) {
      throw BadInputException.in(file, "it is empty; give a header and rows");
    }
    long best = 0;
    for (char separator : "\t;|,".toCharArray()) {
      DelimitedText text = new DelimitedText(source, separator);
      HeaderFinder finder =
          new HeaderFinder(
              head.indexOf(separator) < 0 ? List.of() : text.sample(head, HeaderFinder.SAMPLE_ROWS),
              expected);
      if (finder.score() > best) {
        best = finder.score();
        tables.clear();
        tables.add(new Table(text.origin(), finder.layout(), text));
      }
    }
    if (best == 0) {
      throw BadInputException.in(
          file,
          "found no rows with a date and a value, in a text that starts "
              + Wording.quote(head.strip().lines().findFirst().orElse(""))
              + "; give times such as 2024-05-12 13:00, in at most "
              + InputLimits.MAX_COLUMNS
              + " columns separated by commas, semicolons or tabs");
    }
  }

  private void addSheet(WorkbookSheet sheet, Collection<String> expected) {
    List<Row> rows = new ArrayList<>();
    sheet.read(1, row -> rows.add(row) && rows.size() < HeaderFinder.SAMPLE_ROWS);
    HeaderFinder finder = new HeaderFinder(rows, expected);
    if (finder.score() > 0) {
      tables.add(new Table(sheet.origin(), finder.layout(), sheet));
    }
    if (sheet.hidden()) {
      hidden.add(sheet.name());
    }
  }

  private void addList(JsonLists.Listed list, Map<String, String> facts) {
    List<Row> sample =
        list.rows().subList(0, Math.min(list.rows().size(), HeaderFinder.SAMPLE_ROWS));
    if (new HeaderFinder(sample, List.of()).score() == 0) {
      return;
    }
    List<String> keys = List.copyOf(list.keys().keySet());
    List<String> full =
        keys.stream()
            .map(key -> (list.path().isEmpty() ? "" : list.path() + ".") + key + unitOf(key, facts))
            .toList();
    List<String> titles = new ArrayList<>();
    facts.forEach(
        (path, text) -> {
          // A unit that stands deeper than the list itself is another thing's.
          boolean general =
              list.path().startsWith(path.substring(0, path.lastIndexOf('.') + 1))
                  || path.matches("(?i)meta\\w*\\.\\w+");
          if (general && (UNIT_KEY.matcher(path).matches() || ZONE_KEY.matcher(path).matches())) {
            titles.add((ZONE_KEY.matcher(path).matches() ? "time zone " : "unit ") + text);
          }
        });
    String format = list.path().isEmpty() ? "JSON" : "JSON under " + Wording.quote(list.path());
    tables.add(
        new Table(
            new Origin(file, list.path(), format, Origin.Kind.TYPED),
            new Layout(
                List.of(Row.of(1, titles)), new Header(sample.get(0).line(), keys, full), sample),
            (first, taker) -> {
              for (Row row : list.rows()) {
                if (!taker.test(row)) {
                  return;
                }
              }
            }));
  }

  // Some documents give each key's unit elsewhere, as in "units": {"load": "MW"}.
  private static String unitOf(String key, Map<String, String> facts) {
    Pattern paths =
        Pattern.compile(
            "(?:.*[._])?(?:units?\\."
                + Pattern.quote(key)
                + "|"
                + Pattern.quote(key)
                + "[._]units?)");
    return facts.entrySet().stream()
        .limit(InputLimits.MAX_MEMBERS)
        .filter(fact -> paths.matcher(fact.getKey()).matches())
        .map(fact -> " (" + fact.getValue() + ")")
        .findFirst()
        .orElse("");
  }
}
