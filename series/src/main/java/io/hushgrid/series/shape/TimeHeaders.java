package io.hushgrid.series.shape;

import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Span;
import java.util.regex.Pattern;

/** What a header's words say about the times under it. */
public final class TimeHeaders {
  private static final Pattern END =
      Pattern.compile(
          "(?:(?<!\\p{L})|(?<=\\p{Ll})(?=\\p{Lu}))(?i:end|ending|ende|to|until|till?|stop|bis|fin|slutt?|tot|eind)(?!\\p{Ll})"
              + "|(?i:(?:hour|interval|period|time|date)end(?:ing)?)(?!\\p{Ll})|\\bHE\\b");
  private static final Pattern START = Pattern.compile("(?i)start|begin|from|von|anfang");
  private static final Pattern TIME =
      Pattern.compile("(?i).*(time|dat[eu]|unix|epoch|zeit).*|ts?|dt");
  private static final Pattern HOUR =
      Pattern.compile(
          "(?i)(delivery.?|opr.?)?(hours?|hr|he|stunde|heure|hora|ora|uur)(.?(end|ending|beginning|number))?( ?\\(.*\\))?");
  private static final Pattern HALF_HOUR = Pattern.compile("(?i)(settlement|trading).?period");
  private static final Pattern PERIOD =
      Pattern.compile(
          "(?iu)(delivery.?|opr.?)?(period[oe]?|período|interval|int|quarter(.?hour)?|qtr|half.?hour|ptu|isp|pte|mtu|position"
              + "|slot|viertelstunde|kwartier|cuarto|minut[eo]s?|min)(.?(number|no\\.?|id|ending))?( ?\\(.*\\))?");

  private TimeHeaders() {}

  /**
   * Whether a column holds dates. Bare digits count only in the first column, or under a header of
   * time.
   */
  public static boolean holdsDates(Table table, int column) {
    return table.isMostly(column, Span::isOne)
        && (mayHoldNumberedTimes(table, column) || !table.isMostly(column, Numbers::isNumber));
  }

  static boolean mayHoldNumberedTimes(Table table, int column) {
    String name = table.header().name(column);
    return column == 0
        || TIME.matcher(name).matches()
        || name.matches("(?i)start|end|from|to|von|bis");
  }

  /** Whether its times end their rows. */
  public static boolean isEnd(String name) {
    return END.matcher(name).find() && !isStart(name);
  }

  /** Whether its times start their rows. */
  public static boolean isStart(String name) {
    return START.matcher(name).find();
  }

  /** Whether its times tell when a row was made, and not when it holds. */
  public static boolean isOfPublication(String name) {
    return name.matches("(?i).*(creat|updat|publi|issue|version).*");
  }

  /** Whether its times tell when a value changed. */
  public static boolean isOfChanges(String name) {
    return name.matches("(?i).*(changed|last.?updated).*");
  }

  /** Whether it numbers the hours of a day. */
  public static boolean isHour(String name) {
    return HOUR.matcher(name).matches();
  }

  /** Whether it numbers the half hours of a day. */
  public static boolean isHalfHour(String name) {
    return HALF_HOUR.matcher(name).matches();
  }

  /** Whether it numbers the parts of a day or of an hour, however long those are. */
  public static boolean isPeriod(String name) {
    return PERIOD.matcher(name).matches();
  }
}
