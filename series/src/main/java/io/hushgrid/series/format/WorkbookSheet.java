package io.hushgrid.series.format;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Origin;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.RowSource;
import io.hushgrid.series.time.Serial;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * A sheet of a workbook, which is streamed. A formula gives the value that was saved with it, and a
 * number in the format of a date gives that date.
 *
 * @param source The workbook.
 * @param index Its place in the workbook.
 * @param name Its name.
 * @param hidden Whether the workbook hides it.
 */
public record WorkbookSheet(TextSource source, int index, String name, boolean hidden)
    implements RowSource {
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\\\.|\\[(?![hms]+])[^\\]]*+]|general");
  private static final int DAYS_FROM_1900_TO_1904 = 1462;
  private static final MathContext SHOWN_DIGITS = new MathContext(15);

  /** The sheets of a workbook. */
  public static List<WorkbookSheet> all(TextSource source) {
    List<WorkbookSheet> sheets = new ArrayList<>();
    open(
        source,
        workbook ->
            workbook
                .getSheets()
                .forEach(
                    sheet ->
                        sheets.add(
                            new WorkbookSheet(
                                source,
                                sheet.getIndex(),
                                String.valueOf(sheet.getName()),
                                sheet.getVisibility() != SheetVisibility.VISIBLE))));
    return sheets;
  }

  private interface Use {
    void accept(ReadableWorkbook workbook) throws IOException;
  }

  // The library reports damage with unchecked exceptions of many kinds.
  private static void open(TextSource source, Use use) {
    try (InputStream bytes = source.bytes();
        ReadableWorkbook workbook = new ReadableWorkbook(bytes, new ReadingOptions(true, true))) {
      use.accept(workbook);
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          source.name()
              + ": not a workbook that can be read ("
              + Wording.plain(String.valueOf(e.getMessage()))
              + "); save it again as .xlsx, or as CSV",
          e);
    }
  }

  @Override
  public void read(long firstLine, Predicate<Row> taker) {
    open(
        source,
        workbook -> {
          try (var rows = workbook.getSheet(index).orElseThrow().openStream()) {
            long count = 0;
            for (var each = rows.iterator(); each.hasNext(); ) {
              var written = each.next();
              if (++count > InputLimits.MAX_ROWS) {
                throw DelimitedText.tooManyRows(source.name(), count);
              }
              Row row =
                  Row.of(
                      written.getRowNum(),
                      written.stream()
                          .limit(InputLimits.MAX_COLUMNS)
                          .map(cell -> text(cell, workbook.isDate1904()))
                          .toList());
              if (row.line() >= firstLine && !row.cells().isEmpty() && !taker.test(row)) {
                return;
              }
            }
          }
        });
  }

  private static String text(@Nullable Cell cell, boolean from1904) {
    if (cell == null) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue() == null ? "" : cell.getValue().toString();
    }
    String format =
        LITERALS
            .matcher(
                Objects.requireNonNullElse(cell.getDataFormatString(), "").toLowerCase(Locale.ROOT))
            .replaceAll("");
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    // The formats 27 to 36 and 50 to 58 are East Asian dates, which a workbook does not spell out.
    boolean date =
        format.contains("y")
            || format.contains("d")
            || (id >= 27 && id <= 36)
            || (id >= 50 && id <= 58);
    double days = number.doubleValue();
    if (days >= 0 && days <= 1 && format.contains("h")) {
      return Serial.clock(days);
    }
    if (days > 1 && days < 1e6 && (date || format.contains("h"))) {
      return Serial.text(days + (from1904 ? DAYS_FROM_1900_TO_1904 : 0), 0);
    }
    return Math.abs(number.scale()) > 60
        ? Double.toString(days)
        : number.round(SHOWN_DIGITS).stripTrailingZeros().toPlainString();
  }

  /** Its file and name. */
  public Origin origin() {
    return new Origin(source.name(), name, "sheet " + Wording.quote(name), Origin.Kind.TYPED);
  }
}
