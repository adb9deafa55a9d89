package io.hushgrid.series.time;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a time cell covers: a start, and an end where it gives a range.
 *
 * @param start The first time.
 * @param end The second time; on the start's date if it has none of its own.
 */
public record Span(Stamp start, @Nullable Stamp end) {
  private static final int MAX_LENGTH = 160;
  private static final Pattern DASH =
      Pattern.compile("\\h+(?:-|to|bis)\\h+|\\h*[–—]\\h*|/(?=\\d{4}-)");
  private static final Pattern BARE_HOURS = Pattern.compile("^(\\d\\d?)\\h*-\\h*(\\d\\d?)$");
  private static final Pattern BARE_DASH = Pattern.compile("(?<=\\d:\\d\\d)-(?=\\d\\d?:\\d\\d$)");

  /** The time or the range that a whole cell is, or null. */
  public static @Nullable Span parse(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return null;
    }
    Matcher dash = DASH.matcher(cell);
    if (!dash.find()) {
      Stamp stamp = Stamp.parse(cell);
      return stamp == null ? null : new Span(stamp, null);
    }
    Stamp start = Stamp.parse(cell.substring(0, dash.start()));
    if (start == null) {
      return null;
    }
    String rest = cell.substring(dash.end());
    Stamp end = Stamp.isClock(rest) ? start.at(rest) : Stamp.parse(rest);
    if (end == null) {
      return null;
    }
    // In "12.05.2024 - 13:00" the dash only joins a date to its time.
    return !start.hasTime() && Stamp.isClock(rest) ? new Span(end, null) : new Span(start, end);
  }

  /** Whether a cell is a time or a range, in any spelling. */
  public static boolean isOne(String cell) {
    return parse(cell) != null || parse(widen(cell)) != null;
  }

  /** Whether a cell is a time of day, or a range of two, with no date. */
  public static boolean isClock(String cell) {
    return cell.length() <= MAX_LENGTH && Stamp.isClock(firstOf(cell));
  }

  /** How far into its day a cell begins that {@link #isClock}. */
  public static Duration sinceMidnight(String clock) {
    return Stamp.sinceMidnight(firstOf(clock));
  }

  private static String firstOf(String range) {
    return DASH.splitAsStream(widen(range)).findFirst().orElse("");
  }

  /** Spells "00-01" and "00:00-01:00" as ranges; otherwise each is a time with an offset. */
  public static String widen(String cell) {
    return BARE_DASH
        .matcher(BARE_HOURS.matcher(cell).replaceFirst("$1:00 - $2:00"))
        .replaceFirst(" - ");
  }

  /** Whether the cells of a column are such ranges: offsets would not keep changing. */
  public static boolean areNarrowRanges(List<String> cells) {
    return cells.stream()
            .filter(cell -> BARE_DASH.matcher(cell).find())
            .map(cell -> cell.substring(cell.lastIndexOf('-')))
            .distinct()
            .count()
        > 2;
  }
}
