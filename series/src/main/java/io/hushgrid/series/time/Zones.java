package io.hushgrid.series.time;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The zones that times and headers name. */
public final class Zones {
  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC|GMT)? ?([+-])(\\d{1,2})(?::?(\\d\\d))?");
  private static final Pattern IN_HEADER =
      Pattern.compile(
          "(?<region>[A-Z][a-z]+/[A-Z][A-Za-z_]+)|(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))"
              + "(?<name>(?i:UTC|GMT)(?: ?[+-]\\d{1,2}(?::?\\d\\d)?)?|(?i:[CE]ES?T|WET|MES?Z)|BST|[ECMP][SDP]T)(?![a-z])");
  private static final Set<String> REGIONS = ZoneId.getAvailableZoneIds();

  private Zones() {}

  /**
   * The offset that follows a time: +02:00, Z, UTC+1, CEST, or a North American name of RFC 822.
   */
  static @Nullable ZoneOffset offset(String text) {
    String name = text.toUpperCase(Locale.ROOT);
    Matcher numeric = OFFSET.matcher(name);
    if (numeric.matches()) {
      int minutes = numeric.group(3) == null ? 0 : Integer.parseInt(numeric.group(3));
      int seconds = Integer.parseInt(numeric.group(2)) * 3600 + minutes * 60;
      return minutes > 59 || seconds > 14 * 3600
          ? null
          : ZoneOffset.ofTotalSeconds(numeric.group(1).equals("-") ? -seconds : seconds);
    }
    return switch (name) {
      case "Z", "UT", "UTC", "GMT", "WET" -> ZoneOffset.UTC;
      case "CET", "MEZ", "WEST", "BST" -> ZoneOffset.ofHours(1);
      case "CEST", "MESZ", "EET" -> ZoneOffset.ofHours(2);
      case "EEST" -> ZoneOffset.ofHours(3);
      case "EDT" -> ZoneOffset.ofHours(-4);
      case "EST", "CDT" -> ZoneOffset.ofHours(-5);
      case "CST", "MDT" -> ZoneOffset.ofHours(-6);
      case "MST", "PDT" -> ZoneOffset.ofHours(-7);
      case "PST" -> ZoneOffset.ofHours(-8);
      default -> null;
    };
  }

  /** The region with this IANA name, if there is one. */
  static @Nullable ZoneId region(String name) {
    return REGIONS.contains(name) ? ZoneId.of(name) : null;
  }

  /** The zone that a header names. There, CET stands for the clock that also shows CEST. */
  public static @Nullable ZoneId inHeader(String header) {
    if (header.matches(".*\\b(GMT/BST|BST/GMT)\\b.*")) {
      return ZoneId.of("Europe/London");
    }
    Matcher found = IN_HEADER.matcher(header);
    while (found.find()) {
      ZoneId zone =
          found.group("name") == null ? region(found.group("region")) : clock(found.group("name"));
      if (zone != null) {
        return zone;
      }
    }
    return null;
  }

  /** The zone that a whole cell names. Some logs write MDT all year, for the clock on the wall. */
  public static @Nullable ZoneId inCell(String cell) {
    return REGIONS.contains(cell) && cell.contains("/")
        ? ZoneId.of(cell)
        : clock(cell.matches("[ECMP]DT") ? cell.charAt(0) + "PT" : cell);
  }

  private static @Nullable ZoneId clock(String name) {
    return switch (name.toUpperCase(Locale.ROOT)) {
      case "CET", "CEST", "MEZ", "MESZ" -> ZoneId.of("CET");
      case "EET", "EEST" -> ZoneId.of("EET");
      case "WET" -> ZoneId.of("WET");
      case "BST" -> ZoneId.of("Europe/London");
      case "EPT" -> ZoneId.of("America/New_York");
      case "CPT" -> ZoneId.of("America/Chicago");
      case "MPT" -> ZoneId.of("America/Denver");
      case "PPT" -> ZoneId.of("America/Los_Angeles");
      default -> offset(name);
    };
  }
}
