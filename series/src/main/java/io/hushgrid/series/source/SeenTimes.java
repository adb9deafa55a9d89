package io.hushgrid.series.source;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a table's times show, if its dates are read in one order of day and month. */
final class SeenTimes {
  private final ZoneId zone;
  private final NumberedRows numbered;
  private final TreeSet<LocalDateTime> firstTwo = new TreeSet<>();
  private final Map<LocalDate, Integer> overlapEnds = new HashMap<>();
  private LocalDateTime last = LocalDateTime.MIN;
  private @Nullable LocalDateTime previous;
  private long forward;
  private long backward;

  SeenTimes(TimeColumns columns, ZoneId zone) {
    this.zone = zone;
    this.numbered = new NumberedRows(columns);
  }

  /** Takes the next row into account, whose time is null if it is no date in this order. */
  void see(@Nullable LocalDateTime time, int number, int interval) {
    if (time != null && number >= 0) {
      numbered.see(time.toLocalDate(), number, interval);
    } else if (time != null) {
      firstTwo.add(time);
      if (firstTwo.size() > 2) {
        firstTwo.pollLast();
      }
      last = time.isAfter(last) ? time : last;
      overlapEnds.merge(time.toLocalDate(), endsOverlap(time) ? 1 : 0, Integer::sum);
    }
    if (previous != null && time != null) {
      forward += time.isAfter(previous) ? 1 : 0;
      backward += time.isBefore(previous) ? 1 : 0;
    }
    previous = time;
  }

  NumberedRows numbered() {
    return numbered;
  }

  /** Whether the rows mostly run in one direction. */
  boolean areSorted() {
    return Math.min(forward, backward) <= 1 + (forward + backward) / 5;
  }

  boolean runForward() {
    return forward >= backward;
  }

  /** Whether a day has the time that ends its repeated hour more than once. */
  boolean endOverlapTwice(LocalDate day) {
    return overlapEnds.getOrDefault(day, 0) > 1;
  }

  private boolean endsOverlap(LocalDateTime local) {
    ZoneOffsetTransition change =
        local.getMinute() == 0 ? zone.getRules().getTransition(local.minusSeconds(1)) : null;
    return change != null && change.isOverlap() && change.getDateTimeBefore().equals(local);
  }

  /**
   * Whether they run from one step after midnight to a later midnight: as written or, where the
   * step is too short to be the zones' difference, on the horizon's clock.
   */
  boolean endWholeDays(ZoneId written, ZoneId horizon) {
    if (firstTwo.size() < 2) {
      return false;
    }
    Duration step = Duration.between(firstTwo.first(), firstTwo.last());
    LocalDateTime opening = firstTwo.first().minus(step);
    return step.toHours() < 12
        && (Stream.of(opening, last).allMatch(SeenTimes::isMidnight)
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
