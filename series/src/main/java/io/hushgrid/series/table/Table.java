package io.hushgrid.series.table;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A header, and the rows under it as often as they are asked for. */
public final class Table {
  /** A table of at most so many cells is parsed once, and then kept. */
  private static final int MOST_KEPT_CELLS = 200_000;

  private static final int MOST_SAMPLED = 1000;

  private final Origin origin;
  private final Layout layout;
  private final RowSource source;
  private @Nullable List<Row> kept;

  /** The table that a source holds from the first row of the layout's sample on. */
  public Table(Origin origin, Layout layout, RowSource source) {
    this.origin = origin;
    this.layout = layout;
    this.source = source;
  }

  /** A table with the rows that each of this one's is turned into. */
  public Table reshaped(List<Row> titles, Header header, Function<Row, List<Row>> change) {
    Function<Row, Stream<Row>> rows =
        row -> change.apply(row).stream().filter(one -> !one.cells().isEmpty());
    return new Table(
        origin,
        new Layout(
            titles, header, layout.sample().stream().flatMap(rows).limit(MOST_SAMPLED).toList()),
        (first, taker) -> {
          boolean[] wanted = {true};
          forEachRow(row -> wanted[0] = wanted[0] && rows.apply(row).allMatch(taker));
        });
  }

  /** What refusals call it. */
  public String name() {
    return origin.file();
  }

  /** Its file and format. */
  public Origin origin() {
    return origin;
  }

  /** Its titles, header and first rows. */
  public Layout layout() {
    return layout;
  }

  /** The names of its columns. */
  public Header header() {
    return layout.header();
  }

  /** A column's name as messages give it. */
  public String quoted(int column) {
    return Wording.quote(header().name(column));
  }

  /** A cell as messages give it, with its column. */
  public String quoted(Row row, int column) {
    return Wording.quote(row.cell(column)) + " under " + quoted(column);
  }

  /** A refusal of the table. The problem should end with its mend. */
  public BadInputException refuse(String problem) {
    return BadInputException.in(name(), problem);
  }

  /** A refusal of one of its rows. */
  public BadInputException refuse(Row row, String problem) {
    return BadInputException.at(name(), row.line(), problem);
  }

  /** The one column that a user means, or else a refusal that ends with this mend. */
  public int require(String column, String mend) {
    return header().require(column, problem -> refuse(problem + "; " + mend));
  }

  /** The columns that pass a test. */
  public List<Integer> columns(Predicate<Integer> test) {
    return header().columns(test);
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
    if (layout.sample().isEmpty()) {
      return;
    }
    List<Row> rows = new ArrayList<>();
    long[] cells = {0};
    source.read(
        layout.sample().get(0).line(),
        written -> {
          boolean comment = written.cells().size() == 1 && written.cell(0).startsWith("#");
          if (!comment && !written.cells().equals(header().names())) {
            Row row = checked(written);
            cells[0] += row.cells().size();
            if (cells[0] <= MOST_KEPT_CELLS) {
              rows.add(row);
            }
            action.accept(row);
          }
          return true;
        });
    kept = cells[0] <= MOST_KEPT_CELLS ? rows : null;
  }

  // In a workbook, a note beside the table moves no cell.
  private Row checked(Row row) {
    int width = header().names().size();
    return row.cells().size() <= width || row.fault() != null || origin.kind() == Origin.Kind.TYPED
        ? row
        : row.faulty(
            row.cells().size()
                + " cells under "
                + width
                + " headers; put quotation marks around any cell that holds the separator");
  }

  /** Its format and header, in words. */
  public String describe() {
    return origin.format()
        + (header().line() == 0 ? ", no header" : ", header on line " + header().line());
  }
}
