package io.hushgrid.series.format;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.ShortLines;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.table.Origin;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.RowSource;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Text with a separator between its cells.
 *
 * @param source The text.
 * @param separator What stands between cells.
 */
public record DelimitedText(TextSource source, char separator) implements RowSource {
  private static final int MOST_BROKEN_LINES = 10;
  private static final String BAD_QUOTING =
      "a quoted cell does not end properly; close it, and double any quotation mark inside it";

  /** Refuses too many rows. Counting line feeds is far quicker than parsing up to the limit. */
  public static void requireFewRows(TextSource source) {
    char[] buffer = new char[1 << 13];
    long lines = 0;
    try (BufferedReader reader = source.open()) {
      for (int read = reader.read(buffer); read >= 0; read = reader.read(buffer)) {
        for (int i = 0; i < read; i++) {
          if (buffer[i] == '\n' && ++lines > InputLimits.MAX_ROWS) {
            throw tooManyRows(source.name(), lines);
          }
        }
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  static BadInputException tooManyRows(String file, long line) {
    return BadInputException.at(
        file,
        line,
        "more than the limit of "
            + InputLimits.MAX_ROWS
            + " rows; cut the file to what the horizon needs");
  }

  /**
   * The first rows of a piece of the text. Bad quoting is passed over, as a wrong separator causes
   * it.
   */
  public List<Row> sample(String text, int most) {
    List<Row> rows = new ArrayList<>();
    try {
      parse(
          new StringReader(text),
          1,
          true,
          row ->
              row.cells().size() <= InputLimits.MAX_COLUMNS && rows.add(row) && rows.size() < most);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    return rows;
  }

  /** A line with bad quoting is handed over with that fault, and the next starts afresh. */
  @Override
  public void read(long firstLine, Predicate<Row> taker) {
    long next = firstLine;
    for (int broken = 0; next > 0; broken++) {
      if (broken > MOST_BROKEN_LINES) {
        throw BadInputException.at(source.name(), next, BAD_QUOTING);
      }
      try (BufferedReader reader =
          new BufferedReader(new ShortLines(source.name(), source.open()))) {
        // Titles are free text, in which a quotation mark need not pair up.
        for (long line = 1; line < next; line++) {
          reader.readLine();
        }
        if (broken > 0) {
          for (Row row : sample(Objects.requireNonNullElse(reader.readLine(), ""), 1)) {
            if (!taker.test(new Row(next, row.cells(), BAD_QUOTING))) {
              return;
            }
          }
          next++;
        }
        next = parse(reader, next, false, taker);
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }
  }

  /** Gives the line at which bad quoting stopped it, or else 0. */
  private long parse(Reader reader, long firstLine, boolean lenient, Predicate<Row> taker)
      throws IOException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(lenient)
            .setLenientEof(lenient)
            .get();
    long line = firstLine;
    try (CSVParser parser = format.parse(reader)) {
      for (CSVRecord record : parser) {
        Row row = Row.of(line, record);
        if (!row.cells().isEmpty() && !taker.test(row)) {
          break;
        }
        line = parser.getCurrentLineNumber() + firstLine;
        if (record.getRecordNumber() > InputLimits.MAX_ROWS) {
          throw tooManyRows(source.name(), line);
        }
      }
      return 0;
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        return line;
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Its encoding and separator. */
  public Origin origin() {
    String separators =
        switch (separator) {
          case '\t' -> "tabs";
          case ';' -> "semicolons";
          case '|' -> "bars";
          default -> "commas";
        };
    return new Origin(
        source.name(),
        "",
        source.charset() + ", " + separators,
        separator == ',' ? Origin.Kind.COMMA_SEPARATED : Origin.Kind.OTHER_TEXT);
  }
}
