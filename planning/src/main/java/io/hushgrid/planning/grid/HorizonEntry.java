package io.hushgrid.planning.grid;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.time.Stamp;
import io.hushgrid.series.time.Zones;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;

/** Reads a horizon: a start and a number of periods, or a local day. */
final class HorizonEntry {
  private HorizonEntry() {}

  static Horizon read(Value entry, int mostPeriods) {
    if (!entry.isPresent()) {
      throw entry.expected("{start, step, periods} or {day, zone, step}");
    }
    entry.allow("start", "day", "step", "periods", "zone");
    Duration step = step(entry.get("step"));
    if (entry.get("day").isPresent()) {
      return day(entry, step, mostPeriods);
    }
    ZonedDateTime start = start(entry);
    double periods = entry.get("periods").number();
    if (periods != Math.rint(periods) || periods < 1 || periods > mostPeriods) {
      throw entry.get("periods").expected("a whole number from 1 to the limit of " + mostPeriods);
    }
    return new Horizon(start.toInstant(), step, (int) periods, start.getZone());
  }

  private static Duration step(Value value) {
    String wanted = "an ISO duration of whole seconds, at most a week, such as PT15M or PT1H";
    try {
      Duration step = Duration.parse(value.isPresent() ? value.text().strip() : "");
      if (step.toSeconds() < 1
          || step.toNanosPart() != 0
          || step.compareTo(Duration.ofDays(7)) > 0) {
        throw value.expected(wanted);
      }
      return step;
    } catch (DateTimeException e) {
      throw value.expected(wanted);
    }
  }

  private static ZonedDateTime start(Value entry) {
    ZoneId zone = entry.get("zone").isPresent() ? entry.get("zone").zone() : null;
    Value value = entry.get("start");
    ZonedDateTime start = value.time(zone);
    if (start.getNano() != 0) {
      throw value.expected("a time in whole seconds");
    }
    // An ISO time may name its region as well: 2024-05-12T12:00+02:00[Europe/Berlin].
    ZoneId shown = zone == null && value.text().endsWith("]") ? Zones.inHeader(value.text()) : zone;
    return shown == null ? start : start.withZoneSameInstant(shown);
  }

  private static Horizon day(Value entry, Duration step, int mostPeriods) {
    for (String key : List.of("start", "periods")) {
      if (entry.get(key).isPresent()) {
        throw entry
            .get(key)
            .refuse("a day has its own start and length; remove " + key + " or day");
      }
    }
    if (!entry.get("zone").isPresent()) {
      throw entry.get("zone").expected("the day's zone, such as Europe/Berlin");
    }
    ZoneId zone = entry.get("zone").zone();
    LocalDate day = date(entry.get("day"));
    Instant start = day.atStartOfDay(zone).toInstant();
    long seconds =
        Duration.between(start, day.plusDays(1).atStartOfDay(zone).toInstant()).toSeconds();
    long periods = seconds / step.toSeconds();
    if (periods == 0 || seconds % step.toSeconds() != 0) {
      throw entry
          .get("step")
          .expected(
              "a step that divides this day's " + Wording.number(seconds / 3600.0) + " hours");
    }
    if (periods > mostPeriods) {
      throw entry
          .get("step")
          .refuse(
              periods + " periods are over the limit of " + mostPeriods + "; take a longer step");
    }
    return new Horizon(start, step, (int) periods, zone);
  }

  private static LocalDate date(Value value) {
    String wanted = "a date such as 2025-10-26";
    Stamp stamp = Stamp.parse(value.text());
    LocalDateTime midnight = stamp == null || stamp.isPastMidnight() ? null : stamp.certain();
    if (midnight == null) {
      throw value.expected(wanted);
    }
    return midnight.toLocalDate();
  }
}
