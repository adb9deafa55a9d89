package io.hushgrid.series.time;

import java.time.LocalDateTime;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A spreadsheet's date: the days since 30 December 1899, on the wall clock. */
public final class Serial {
  private static final LocalDateTime ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final Pattern WRITTEN = Pattern.compile("(\\d{5})(?:[.,](\\d{1,20}))?");
  private static final int DAY = 86_400;
  private static final int YEAR_2000 = 36_526;
  private static final int YEAR_2100 = 73_051;

  private Serial() {}

  /** The time that a cell stands for if it is a serial date of this century; else null. */
  public static @Nullable String parse(String cell) {
    Matcher written = WRITTEN.matcher(cell);
    double days = written.matches() ? Double.parseDouble(cell.replace(',', '.')) : 0;
    if (days < YEAR_2000 || days >= YEAR_2100) {
      return null;
    }
    return text(
        days, written.group(2) == null ? 0 : DAY * 0.501 / Math.pow(10, written.group(2).length()));
  }

  /**
   * A serial date as a time that {@link Stamp} reads.
   *
   * @param doubt how many seconds rounding may have moved it; the roundest time that near is taken
   */
  public static String text(double days, double doubt) {
    return ZERO.plusSeconds(seconds(days, doubt)).toString().replace('T', ' ');
  }

  /** A fraction of a day as a time of day, up to 24:00. */
  public static String clock(double days) {
    long seconds = seconds(days, 0);
    return String.format(Locale.ROOT, "%02d:%02d", seconds / 3600, seconds / 60 % 60)
        + (seconds % 60 == 0 ? "" : String.format(Locale.ROOT, ":%02d", seconds % 60));
  }

  private static long seconds(double days, double doubt) {
    double seconds = days * DAY;
    if (Math.abs(seconds - Math.round(seconds / 300) * 300.0) > 0.5) {
      for (long step : new long[] {3600, 900, 300, 60}) {
        if (Math.abs(seconds - (double) (Math.round(seconds / step) * step)) <= doubt) {
          return Math.round(seconds / step) * step;
        }
      }
    }
    return Math.round(seconds);
  }
}
