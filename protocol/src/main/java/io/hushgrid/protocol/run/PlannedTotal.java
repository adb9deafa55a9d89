package io.hushgrid.protocol.run;

import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A total that an adopted plan has fixed. Members and the operator move theirs to a new horizon by
 * this one rule, so that the difference between them is what the absent draw.
 *
 * @param start When its first period begins.
 * @param step The length of a period.
 * @param kw The power in each.
 */
public record PlannedTotal(Instant start, Duration step, double[] kw) {
  /** When its last period ends. */
  public Instant end() {
    return start.plus(step.multipliedBy(kw.length));
  }

  /** Whether it holds at any time of a horizon. */
  public boolean overlaps(Horizon horizon) {
    return start.isBefore(horizon.end()) && end().isAfter(horizon.start());
  }

  /**
   * Whether nothing is left of it once a plan for a horizon is adopted, in a run announced at this
   * time.
   */
  public boolean isReplacedBy(Horizon later, Instant announcedAt) {
    Instant from = Collections.max(List.of(start, announcedAt));
    return !end().isAfter(from) || (!later.start().isAfter(from) && !later.end().isBefore(end()));
  }

  /**
   * The mean power in each period of a horizon. The last total that covers a time counts, or else
   * 0.
   */
  public static double[] over(List<PlannedTotal> oldestFirst, Horizon horizon) {
    double[] meanKw = new double[horizon.periods()];
    long startMs = horizon.start().toEpochMilli();
    long stepMs = horizon.step().toMillis();
    Arrays.setAll(
        meanKw,
        t ->
            energy(oldestFirst, startMs + t * stepMs, startMs + (t + 1) * stepMs)
                / (double) stepMs);
    return meanKw;
  }

  /** In kW times milliseconds. */
  private static double energy(List<PlannedTotal> totals, long fromMs, long toMs) {
    if (totals.isEmpty() || fromMs >= toMs) {
      return 0;
    }
    PlannedTotal last = totals.get(totals.size() - 1);
    List<PlannedTotal> older = totals.subList(0, totals.size() - 1);
    long startMs = last.start.toEpochMilli();
    long endMs = last.end().toEpochMilli();
    long stepMs = last.step.toMillis();
    double sum =
        energy(older, fromMs, Math.min(toMs, startMs))
            + energy(older, Math.max(fromMs, endMs), toMs);
    for (long at = Math.max(fromMs, startMs); at < Math.min(toMs, endMs); ) {
      int period = (int) ((at - startMs) / stepMs);
      long next = Math.min(toMs, startMs + (period + 1) * stepMs);
      sum += last.kw[period] * (double) (next - at);
      at = next;
    }
    return sum;
  }
}
