package io.hushgrid.series;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * Writes a UTF-8 CSV file that is safe to open in a spreadsheet: text that would be taken for a
 * formula gets an apostrophe in front.
 */
public final class CsvOutput implements Closeable {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
  // Text that already starts with apostrophes gets one more, so that two ids never become one.
  private static final Pattern FORMULA = Pattern.compile("'*(?:[\\t\\r\\n]|\\s*[=+@\\-＝＋－＠])");
  private static final int DECIMALS = 9;

  private final CSVPrinter printer;

  private CsvOutput(CSVPrinter printer) {
    this.printer = printer;
  }

  /** Creates or replaces a file, and writes its header. */
  public static CsvOutput open(Path file, String... header) throws IOException {
    return open(Files.newBufferedWriter(file), header);
  }

  /** The same, to a writer, which it will close. */
  public static CsvOutput open(Writer to, String... header) throws IOException {
    CsvOutput output = new CsvOutput(new CSVPrinter(to, FORMAT));
    output.row((Object[]) header);
    return output;
  }

  /** Writes a row. Floating-point numbers get nine decimals; all but numbers is users' text. */
  public void row(Object... cells) throws IOException {
    for (Object cell : cells) {
      printer.print(format(cell));
    }
    printer.println();
  }

  private static String format(Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      return BigDecimal.valueOf(((Number) cell).doubleValue())
          .setScale(DECIMALS, RoundingMode.HALF_EVEN)
          .toPlainString();
    }
    String text = cell.toString();
    return !(cell instanceof Number) && FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  @Override
  public void close() throws IOException {
    printer.close();
  }
}
