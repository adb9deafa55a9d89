package io.hushgrid.series.source;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Tells from a table's first and last times whether they end the rows of whole days. */
final class WholeDays {
  private final TreeSet<LocalDateTime> firstTwo = new TreeSet<>();
  private LocalDateTime last = LocalDateTime.MIN;

  void see(LocalDateTime time) {
    firstTwo.add(time);
    if (firstTwo.size() > 2) {
      firstTwo.pollLast();
    }
    last = time.isAfter(last) ? time : last;
  }

  /**
   * Whether they run from one step after midnight to a later midnight: as written or, where the
   * step is too short to be the zones' difference, on the horizon's clock.
   */
  boolean areEnded(ZoneId written, ZoneId horizon) {
    if (firstTwo.size() < 2) {
      return false;
    }
    Duration step = Duration.between(firstTwo.first(), firstTwo.last());
    LocalDateTime opening = firstTwo.first().minus(step);
    return step.toHours() < 12
        && (Stream.of(opening, last).allMatch(WholeDays::isMidnight)
            || (step.toMinutes() < 60
                && Stream.of(opening, last)
                    .allMatch(
                        time ->
                            isMidnight(
                                time.atZone(written)
                                    .withZoneSameInstant(horizon)
                                    .toLocalDateTime()))));
  }

  private static boolean isMidnight(LocalDateTime time) {
    return time.toLocalTime().toSecondOfDay() == 0;
  }
}
