package io.hushgrid.series.time;

import java.time.Duration;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The clock's part of a time.
 *
 * @param sinceMidnight What the clock shows, up to 24:00.
 * @param zone The offset or region that follows it, if any.
 */
record TimeOfDay(Duration sinceMidnight, @Nullable ZoneId zone) {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\d\\d?)(?:[:.h]?(\\d\\d)(?:[:.]?(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
              + " ?(?:([ap])\\.? ?m\\.?|uhr|h)? ?(.*)");
  private static final Pattern ZONE =
      Pattern.compile("\\(?([^()\\[\\]]+?)\\)?(?: ?[\\[(][^()\\[\\]]+[\\])]| [A-Z]{3,4})?");

  static @Nullable TimeOfDay parse(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (!clock.matches()) {
      return null;
    }
    int hour = Integer.parseInt(clock.group(1));
    int minute = number(clock.group(2));
    int second = number(clock.group(3));
    String half = clock.group(5);
    if (minute > 59 || second > 59 || (half != null && hour > 12)) {
      return null;
    }
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    int nanos = clock.group(4) == null ? 0 : number((clock.group(4) + "00000000").substring(0, 9));
    Duration time = Duration.ofSeconds(hour * 3600L + minute * 60L + second, nanos);
    ZoneId zone = zone(clock.group(6));
    boolean valid =
        time.compareTo(Duration.ofDays(1)) <= 0 && (zone != null || clock.group(6).isEmpty());
    return valid ? new TimeOfDay(time, zone) : null;
  }

  private static @Nullable ZoneId zone(String text) {
    Matcher zone = ZONE.matcher(text);
    if (!zone.matches()) {
      return null;
    }
    ZoneId offset = Zones.offset(zone.group(1));
    return offset == null ? Zones.region(zone.group(1)) : offset;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
