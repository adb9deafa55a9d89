package io.hushgrid.series.table;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.ShortLines;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Cuts text into rows that are not empty. */
final class Rows {
  private static final Pattern PADDING = Pattern.compile("[\\h\\v\\p{Cf}\\x00\\x1A]");

  private Rows() {}

  /**
   * Hands over rows until the text ends or the taker declines one.
   *
   * @param lenient whether to pass over bad quoting, as is needed while the separator is unknown
   */
  static void read(
      String file,
      Reader reader,
      long firstLine,
      char separator,
      boolean lenient,
      Predicate<Row> taker)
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
    try (CSVParser parser = format.parse(new ShortLines(file, reader))) {
      for (CSVRecord record : parser) {
        List<String> cells = cells(record);
        if (!cells.isEmpty() && !taker.test(new Row(line, cells))) {
          return;
        }
        line = parser.getCurrentLineNumber() + firstLine;
        if (record.getRecordNumber() > InputLimits.MAX_ROWS) {
          throw tooMany(file, line);
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw BadInputException.at(
            file,
            line,
            "a quoted cell does not end properly; close it, and double any quotation mark inside it");
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  static BadInputException tooMany(String file, long line) {
    return BadInputException.at(
        file,
        line,
        "more than the limit of "
            + InputLimits.MAX_ROWS
            + " rows; cut the file to what the horizon needs");
  }

  private static List<String> cells(CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    for (String cell : record) {
      cells.add(Normalizer.normalize(trim(cell), Normalizer.Form.NFC));
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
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
