package io.hushgrid.series.time;

import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it was written, under both readings. They are equal where the writing leaves no doubt,
 * and one is null where it is no date.
 *
 * @param dayFirst The date if the day comes first.
 * @param monthFirst The date if the month comes first.
 * @param dotted Whether it was written with dots, which conventionally puts the day first.
 * @param length How many characters it took.
 */
record Day(
    @Nullable LocalDate dayFirst, @Nullable LocalDate monthFirst, boolean dotted, int length) {
  private static final String WEEKDAY = "(?:\\p{L}{2,10}\\.?,? )??";
  private static final Pattern YEAR_FIRST =
      Pattern.compile(WEEKDAY + "(\\d{4})[-/.年] ?(\\d\\d?)[-/.月] ?(\\d\\d?)(?!\\d)[.日]?");
  private static final Pattern COMPACT = Pattern.compile("(20\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile(WEEKDAY + "(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)(?!\\d)");
  private static final Pattern DAY_NAME =
      Pattern.compile(
          WEEKDAY
              + "(\\d\\d?)(?:st|nd|rd|th|\\.)?[ -]?(\\p{L}{3,10})\\.?,?[ -]?(\\d{4}|\\d\\d)(?!\\d)");
  private static final Pattern NAME_DAY =
      Pattern.compile(WEEKDAY + "(\\p{L}{3,10})\\.? (\\d\\d?)(?:st|nd|rd|th)?,? (\\d{4})(?!\\d)");

  /** Month names, loaded only when a file has one. */
  private static final class Names {
    static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));

    static {
      for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt", "da", "sv", "nb")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            MONTHS.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
          }
        }
      }
    }

    private Names() {}
  }

  /** The date with which a text starts, if any. */
  static @Nullable Day atStartOf(String text) {
    Matcher m = YEAR_FIRST.matcher(text);
    if (m.lookingAt() || m.usePattern(COMPACT).lookingAt()) {
      return certain(date(m.group(1), Integer.parseInt(m.group(2)), m.group(3)), m.end());
    }
    if (m.usePattern(YEAR_LAST).lookingAt()) {
      LocalDate dayFirst = date(m.group(4), Integer.parseInt(m.group(3)), m.group(1));
      LocalDate monthFirst = date(m.group(4), Integer.parseInt(m.group(1)), m.group(3));
      return dayFirst == null && monthFirst == null
          ? null
          : new Day(dayFirst, monthFirst, m.group(2).equals("."), m.end());
    }
    if (m.usePattern(DAY_NAME).lookingAt()) {
      return certain(date(m.group(3), month(m.group(2)), m.group(1)), m.end());
    }
    if (m.usePattern(NAME_DAY).lookingAt()) {
      return certain(date(m.group(3), month(m.group(1)), m.group(2)), m.end());
    }
    return null;
  }

  static @Nullable Day certain(@Nullable LocalDate date, int length) {
    return date == null ? null : new Day(date, date, false, length);
  }

  @Nullable LocalDate under(DateOrder order) {
    return order == DateOrder.DAY_FIRST ? dayFirst : monthFirst;
  }

  private static int month(String name) {
    return Names.MONTHS.getOrDefault(name.toLowerCase(Locale.ROOT), 0);
  }

  private static @Nullable LocalDate date(String yearText, int month, String dayText) {
    int year = Integer.parseInt(yearText) + (yearText.length() == 2 ? 2000 : 0);
    int day = Integer.parseInt(dayText);
    return month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day)
        ? LocalDate.of(year, month, day)
        : null;
  }
}
