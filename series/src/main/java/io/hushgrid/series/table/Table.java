package io.hushgrid.series.table;

import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A delimited file: its header, and its rows as often as they are asked for. */
public final class Table {
  /** A table of at most so many cells is parsed once, and then kept. */
  private static final int MOST_KEPT_CELLS = 200_000;

  private final TextSource source;
  private @Nullable List<Row> kept;
  private final Layout layout;

  private Table(TextSource source, Layout layout) {
    this.source = source;
    this.layout = layout;
  }

  /**
   * Finds the separator and the header.
   *
   * @param expected names that the header is likely to have; may be empty
   */
  public static Table open(TextSource source, Collection<String> expected) {
    try {
      requireFewRows(source);
      return new Table(source, Layout.detect(source, expected));
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  // Counting line feeds is far quicker than parsing up to the limit.
  private static void requireFewRows(TextSource source) throws IOException {
    char[] buffer = new char[1 << 13];
    long lines = 0;
    try (BufferedReader reader = source.open()) {
      for (int read = reader.read(buffer); read >= 0; read = reader.read(buffer)) {
        for (int i = 0; i < read; i++) {
          if (buffer[i] == '\n' && ++lines > InputLimits.MAX_ROWS) {
            throw Rows.tooMany(source.name(), lines);
          }
        }
      }
    }
  }

  /** What refusals call it. */
  public String name() {
    return source.name();
  }

  /** The names of its columns. */
  public Header header() {
    return layout.header();
  }

  /** The text above the header. */
  public String titles() {
    return layout.titles().stream()
        .flatMap(row -> row.cells().stream())
        .collect(Collectors.joining(" "));
  }

  /** The cells of a column in the first rows, but for those that hold nothing. */
  public List<String> sample(int column) {
    return layout.sample().stream()
        .filter(row -> row.cells().size() > 1)
        .map(row -> row.cell(column))
        .filter(cell -> !Numbers.isMissing(cell))
        .toList();
  }

  /** Whether most of the first cells of a column pass a test. */
  public boolean isMostly(int column, Predicate<String> test) {
    List<String> cells = sample(column);
    return cells.stream().filter(test).count() * 2 > cells.size();
  }

  /** Hands over each row of data. Empty rows, comments and repeats of the header are left out. */
  public void forEachRow(Consumer<Row> action) {
    if (kept != null) {
      kept.forEach(action);
      return;
    }
    List<Row> rows = new ArrayList<>();
    long[] cells = {0};
    parse(
        row -> {
          cells[0] += row.cells().size();
          if (cells[0] <= MOST_KEPT_CELLS) {
            rows.add(row);
          }
          action.accept(row);
        });
    kept = cells[0] <= MOST_KEPT_CELLS ? rows : null;
  }

  private void parse(Consumer<Row> action) {
    if (layout.sample().isEmpty()) {
      return;
    }
    long first = layout.sample().get(0).line();
    try (BufferedReader reader = source.open()) {
      // Titles are free text, in which a quotation mark need not pair up.
      for (long line = 1; line < first; line++) {
        reader.readLine();
      }
      Rows.read(
          name(),
          reader,
          first,
          layout.separator(),
          false,
          row -> {
            boolean comment = row.cells().size() == 1 && row.cell(0).startsWith("#");
            if (!comment && !row.cells().equals(header().names())) {
              action.accept(row);
            }
            return true;
          });
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** What is wrong with a row that has more cells than the header, or null. */
  public @Nullable String overflow(Row row) {
    int width = header().names().size();
    return row.cells().size() <= width
        ? null
        : row.cells().size()
            + " cells under "
            + width
            + " headers; put quotation marks around any cell that holds the separator";
  }

  /** Its encoding and separator, in words. */
  public String describe() {
    String separator =
        switch (layout.separator()) {
          case '\t' -> "tabs";
          case ';' -> "semicolons";
          case '|' -> "bars";
          default -> "commas";
        };
    return source.charset()
        + ", "
        + separator
        + (header().line() == 0 ? ", no header" : ", header on line " + header().line());
  }

  char separator() {
    return layout.separator();
  }
}
