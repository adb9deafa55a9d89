package io.hushgrid.series.time;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date, with or without a time and a zone, as one cell gives it. */
public final class Stamp {
  private static final int MAX_LENGTH = 80;
  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final Pattern UNIX = Pattern.compile("([12]\\d{9}(?:\\d{3})?)(?:\\.\\d{1,9})?");
  private static final Pattern JOINT = Pattern.compile("^(?:[Tt_:]|,? (?:at |kl\\.? |um )?|,)");
  private static final Pattern CLOCK =
      Pattern.compile("(?i)\\d\\d?(?::\\d\\d|h\\d\\d| ?[ap]\\.?m).*");

  private final Day day;
  private final @Nullable TimeOfDay time;

  private Stamp(Day day, @Nullable TimeOfDay time) {
    this.day = day;
    this.time = time;
  }

  /** The stamp that a whole text is, or null. */
  public static @Nullable Stamp parse(String cell) {
    if (cell.length() < 6 || cell.length() > MAX_LENGTH) {
      return null;
    }
    String text = tidy(cell);
    Matcher unix = UNIX.matcher(text);
    if (unix.matches() && !text.startsWith("20")) {
      long millis =
          Math.round(Double.parseDouble(text) * (unix.group(1).length() == 10 ? 1000 : 1));
      return parse(Instant.ofEpochMilli(millis).toString());
    }
    Day day = Day.atStartOf(text);
    if (day == null || day.length() == text.length()) {
      return day == null ? null : new Stamp(day, null);
    }
    TimeOfDay time = TimeOfDay.parse(JOINT.matcher(text.substring(day.length())).replaceFirst(""));
    return time == null ? null : new Stamp(day, time);
  }

  /** Whether a text is a time of day with no date. */
  public static boolean isClock(String cell) {
    return cell.length() <= MAX_LENGTH
        && CLOCK.matcher(tidy(cell)).matches()
        && TimeOfDay.parse(tidy(cell)) != null;
  }

  static Duration sinceMidnight(String clock) {
    return Objects.requireNonNull(TimeOfDay.parse(tidy(clock))).sinceMidnight();
  }

  /** This date at a time of day, or null if the text is none. */
  public @Nullable Stamp at(String clock) {
    TimeOfDay other = clock.length() > MAX_LENGTH ? null : TimeOfDay.parse(tidy(clock));
    return other == null ? null : new Stamp(day, other);
  }

  /** Whether it has a time of day. Without one it stands for midnight. */
  public boolean hasTime() {
    return time != null;
  }

  /** Whether its clock shows anything but the start of the day. */
  public boolean isPastMidnight() {
    return time != null && !time.sinceMidnight().isZero();
  }

  /** Whether its clock shows 24:00. */
  public boolean closesDay() {
    return time != null && time.sinceMidnight().toDays() == 1;
  }

  /** The offset or region that it names itself. */
  public @Nullable ZoneId zone() {
    return time == null ? null : time.zone();
  }

  /** What the wall clock shows, or null if there is no such date in this order. */
  public @Nullable LocalDateTime local(DateOrder order) {
    LocalDate date = day.under(order);
    return date == null
        ? null
        : date.atStartOfDay().plus(time == null ? Duration.ZERO : time.sinceMidnight());
  }

  /** The moment, on this clock if it names none; null if there is no such date in this order. */
  public @Nullable Instant instant(DateOrder order, ZoneId fallback) {
    LocalDateTime local = local(order);
    return local == null
        ? null
        : local.atZone(Objects.requireNonNullElse(zone(), fallback)).toInstant();
  }

  /** The time, where it can be read in one way only; a single value has no column to settle it. */
  public @Nullable LocalDateTime certain() {
    LocalDateTime dayFirst = local(DateOrder.DAY_FIRST);
    LocalDateTime monthFirst = local(DateOrder.MONTH_FIRST);
    if (dayFirst == null) {
      return monthFirst;
    }
    return monthFirst == null || day.dotted() || dayFirst.equals(monthFirst) ? dayFirst : null;
  }

  /** The time in whichever order it is one, for comparing it with others that are written alike. */
  public LocalDateTime likely() {
    LocalDateTime dayFirst = local(DateOrder.DAY_FIRST);
    return dayFirst == null ? Objects.requireNonNull(local(DateOrder.MONTH_FIRST)) : dayFirst;
  }

  Day day() {
    return day;
  }

  private static String tidy(String cell) {
    return SPACES.matcher(cell).replaceAll(" ").strip().replace('−', '-');
  }
}
