package io.hushgrid.schemas.message;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/**
 * The periods that a run plans.
 *
 * @param start When the first period begins.
 * @param step The length of one period, in milliseconds.
 * @param periods The number of periods, T.
 * @param zone The IANA zone or fixed offset in which times are shown.
 */
public record Horizon(Instant start, Duration step, int periods, ZoneId zone) {
  /** The most periods that a run may have. */
  public static final int MAX_PERIODS = 400;

  /** The most periods of a span that many runs plan in turn: a leap year of five minutes each. */
  public static final int MAX_SPAN_PERIODS = 366 * 288;

  /** Refuses periods that could not be planned. */
  public Horizon {
    requirePeriods(periods, MAX_SPAN_PERIODS);
    if (step.toSeconds() < 1 || step.compareTo(Duration.ofDays(7)) > 0) {
      throw new IllegalArgumentException("a period lasts from a second to a week, not " + step);
    }
  }

  private static void requirePeriods(int periods, int most) {
    if (periods < 1 || periods > most) {
      throw new IllegalArgumentException(
          "a horizon has 1 to " + MAX_PERIODS + " periods, not " + periods);
    }
  }

  /**
   * The same horizon, if one run can have it.
   *
   * @throws IllegalArgumentException if it is a longer span
   */
  public Horizon forOneRun() {
    requirePeriods(periods, MAX_PERIODS);
    return this;
  }

  /** Some of its periods, from one on. */
  public Horizon part(int first, int count) {
    return new Horizon(startOf(first), step, count, zone);
  }

  /** The length of one period, in hours. */
  public double hours() {
    return step.toMillis() / 3_600_000.0;
  }

  /** When a period begins, counting periods from 0. */
  public Instant startOf(int period) {
    return start.plus(step.multipliedBy(period));
  }

  /** When the last period ends. */
  public Instant end() {
    return startOf(periods);
  }

  /** A time as users see it: ISO, with its offset in this horizon's zone. */
  public String format(Instant time) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone));
  }
}
