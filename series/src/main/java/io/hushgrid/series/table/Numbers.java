package io.hushgrid.series.table;

import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of one column. Whether 1.234 has a decimal or a thousands mark is settled by the
 * rest.
 */
public final class Numbers {
  private static final int MAX_LENGTH = 60;
  private static final Set<String> MISSING =
      Set.of(
          "",
          "-",
          "--",
          "–",
          "—",
          ".",
          "?",
          "na",
          "n/a",
          "#n/a",
          "n.a.",
          "n/e",
          "nan",
          "null",
          "none",
          "nd",
          "unknown",
          "unavailable");
  private static final Pattern CELL =
      Pattern.compile(
          "(\\()?([+−–-])?\\p{Sc}?\\h?([−-])?([\\d.,][\\d.,'’\\h]*?(?:[eE][+-]?\\d{1,3})?)(-)?\\h?(?:\\p{Sc}|EUR|((?:\\S{1,4}/)?(?i:[kmg]?wh?)))?(\\))?");
  private static final Pattern POINT =
      Pattern.compile(
          "(?:(?:\\d+|[1-9]\\d{0,2}(?:[,'’\\h]\\d{3})+)(?:\\.\\d*)?|\\.\\d+)(?:[eE].*)?");
  private static final Pattern COMMA =
      Pattern.compile("(?:(?:\\d+|[1-9]\\d{0,2}(?:[.'’\\h]\\d{3})+)(?:,\\d*)?|,\\d+)(?:[eE].*)?");
  private static final Pattern PLAIN = Pattern.compile("-?\\d{1,12}(?:\\.(?:\\d{1,2}|\\d{4,20}))?");

  /** A cell under each decimal mark, NaN where it is no number, with the unit that follows it. */
  private record Readings(double point, double comma, @Nullable String unit) {
    static final Readings NONE = new Readings(Double.NaN, Double.NaN, null);
  }

  private final Table table;
  private final int column;
  private final @Nullable DecimalMark given;
  private final String mend;
  private final Set<DecimalMark> proven = new HashSet<>();
  private @Nullable Set<DecimalMark> provenElsewhere;

  /**
   * Starts with no evidence.
   *
   * @param mend how the user would state the mark
   */
  public Numbers(Table table, int column, @Nullable DecimalMark given, String mend) {
    this.table = table;
    this.column = column;
    this.given = given;
    this.mend = mend;
  }

  /** Whether a cell says that there is no value. */
  public static boolean isMissing(String cell) {
    return cell.length() <= 11 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell is a number under either mark. */
  public static boolean isNumber(String cell) {
    Readings readings = readings(cell);
    return !Double.isNaN(readings.point()) || !Double.isNaN(readings.comma());
  }

  /** Whether a cell is below 0 under either mark. */
  public static boolean isNegative(String cell) {
    Readings readings = readings(cell);
    return readings.point() < 0 || readings.comma() < 0;
  }

  /** Takes a row into account. All rows are to be seen before any is read. */
  public void see(Row row) {
    prove(row.cell(column), proven);
  }

  /** The unit written behind a row's number, if any. */
  public @Nullable Unit unit(Row row) {
    String unit = readings(row.cell(column)).unit();
    return unit == null ? null : Unit.in(unit);
  }

  /** A row's number, or NaN if it has none. One that stays ambiguous is refused. */
  public double read(Row row) {
    String cell = row.cell(column);
    Readings readings = readings(cell);
    if (given != null) {
      return given == DecimalMark.POINT ? readings.point() : readings.comma();
    }
    if (Double.isNaN(readings.point()) || readings.point() == readings.comma()) {
      return readings.comma();
    }
    if (Double.isNaN(readings.comma())) {
      return readings.point();
    }
    Set<DecimalMark> marks = proven.isEmpty() ? elsewhere(cell) : proven;
    if (marks.size() != 1) {
      throw table.refuse(
          row,
          table.quoted(row, column)
              + " is ambiguous: it may be "
              + Wording.number(readings.point())
              + " or "
              + Wording.number(readings.comma())
              + "; "
              + mend);
    }
    return marks.contains(DecimalMark.POINT) ? readings.point() : readings.comma();
  }

  private Set<DecimalMark> elsewhere(String cell) {
    if (table.origin().kind() == Origin.Kind.TYPED && cell.contains(".")) {
      return Set.of(DecimalMark.POINT);
    }
    if (provenElsewhere == null) {
      Set<DecimalMark> marks = new HashSet<>();
      for (int other = 0; other < table.header().names().size(); other++) {
        table.sample(other).forEach(sample -> prove(sample, marks));
      }
      provenElsewhere = marks;
    }
    // Where commas separate the cells, a point is a decimal point unless something says otherwise.
    return provenElsewhere.isEmpty()
            && table.origin().kind() == Origin.Kind.COMMA_SEPARATED
            && cell.contains(".")
        ? Set.of(DecimalMark.POINT)
        : provenElsewhere;
  }

  private static void prove(String cell, Set<DecimalMark> marks) {
    Readings readings = readings(cell);
    if (Double.isNaN(readings.point()) != Double.isNaN(readings.comma())) {
      marks.add(Double.isNaN(readings.comma()) ? DecimalMark.POINT : DecimalMark.COMMA);
    }
  }

  private static Readings readings(String cell) {
    if (PLAIN.matcher(cell).matches()) {
      double value = Double.parseDouble(cell) + 0.0;
      return new Readings(value, cell.contains(".") ? Double.NaN : value, null);
    }
    Matcher parts = CELL.matcher(narrowed(cell));
    if (cell.length() > MAX_LENGTH
        || !parts.matches()
        || (parts.group(1) == null) != (parts.group(7) == null)) {
      return Readings.NONE;
    }
    long minuses =
        Stream.of(1, 2, 3, 5)
            .map(parts::group)
            .filter(sign -> sign != null && !sign.equals("+"))
            .count();
    if (minuses > 1) {
      return Readings.NONE;
    }
    String digits = parts.group(4);
    double point = POINT.matcher(digits).matches() ? value(digits, minuses > 0) : Double.NaN;
    double comma =
        COMMA.matcher(digits).matches()
            ? value(digits.replace(".", "").replace(',', '.'), minuses > 0)
            : Double.NaN;
    return new Readings(point, comma, parts.group(6));
  }

  /** Full-width characters as ASCII. NFKC would also do it, but would read 10² as 102. */
  private static String narrowed(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] >= '！' && chars[i] <= '～') {
        chars[i] = (char) (chars[i] - '！' + '!');
      }
    }
    return new String(chars);
  }

  private static double value(String digits, boolean negative) {
    double value = Double.parseDouble(digits.replaceAll("[,'’\\h]", ""));
    return (negative ? -value : value) + 0.0;
  }
}
