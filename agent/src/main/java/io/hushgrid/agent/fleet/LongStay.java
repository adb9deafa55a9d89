package io.hushgrid.agent.fleet;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;

/** A stay of weeks, which is more often a slip in a log than a parked car. */
final class LongStay {
  private static final Duration LONG = Duration.ofDays(14);
  private static final Duration USUAL = Duration.ofDays(4);

  private LongStay() {}

  static boolean is(Instant arrival, Instant departure) {
    return Duration.between(arrival, departure).compareTo(LONG) >= 0;
  }

  /** Whether it is a usual one once day and month are swapped in one of its dates, or in both. */
  static boolean comesFromSwappedDates(LocalDateTime arrival, LocalDateTime departure) {
    return readings(arrival).stream()
        .flatMap(from -> readings(departure).stream().map(to -> Duration.between(from, to)))
        .anyMatch(stay -> !stay.isNegative() && stay.compareTo(USUAL) < 0);
  }

  private static List<LocalDateTime> readings(LocalDateTime time) {
    return time.getDayOfMonth() > 12
        ? List.of(time)
        : List.of(time, time.withDayOfMonth(time.getMonthValue()).withMonth(time.getDayOfMonth()));
  }
}
