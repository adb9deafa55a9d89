package io.hushgrid.operator.rolling;

import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * When to plan, and how far. All of it is elapsed time, so a change of the clocks skips and repeats
 * nothing.
 *
 * @param every The time from one horizon's start to the next's.
 * @param lead How long before its horizon a run begins.
 * @param step The length of a period.
 * @param periods The periods in a horizon.
 * @param zone The zone to whose standard time the horizons are aligned.
 * @param origin The start of some horizon, in place of that; null for none.
 */
public record Cadence(
    Duration every,
    Duration lead,
    Duration step,
    int periods,
    ZoneId zone,
    @Nullable Instant origin) {
  /** One that is aligned to its zone's standard time. */
  public Cadence(Duration every, Duration lead, Duration step, int periods, ZoneId zone) {
    this(every, lead, step, periods, zone, null);
  }

  /** Refuses a cadence that would leave time unplanned. */
  public Cadence {
    Horizon first = new Horizon(Instant.EPOCH, step, periods, zone).forOneRun();
    if (step.toNanosPart() != 0
        || every.compareTo(step) < 0
        || every.toMillis() % step.toMillis() != 0
        || Instant.EPOCH.plus(every).isAfter(first.end())) {
      throw new IllegalArgumentException(
          "runs are 1 to " + periods + " whole periods of " + step + " apart, not " + every);
    }
    if (lead.isNegative() || lead.isZero() || lead.compareTo(every) > 0) {
      throw new IllegalArgumentException(
          "the lead is above zero and at most " + every + ", not " + lead);
    }
  }

  /** The first horizon that starts after a time. */
  public Horizon after(Instant time) {
    long offset =
        origin != null
            ? -origin.getEpochSecond()
            : zone.getRules().getStandardOffset(time).getTotalSeconds();
    long count = Math.floorDiv(time.getEpochSecond() + offset, every.toSeconds()) + 1;
    return new Horizon(
        Instant.ofEpochSecond(count * every.toSeconds() - offset), step, periods, zone);
  }
}
