package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.host.DeviceSource;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One device's latest readings of its power and its meter, and what they show it to have drawn.
 *
 * @param device The device's id.
 * @param toldFromMs From this time on, and from its last reading, its track still has what it was
 *     told.
 * @param samples In the order of their times. All but the first are of the last hours.
 */
record Meter(String device, long toldFromMs, List<Meter.Sample> samples) {
  /** A power holds until the next reading, if that comes within this time. */
  private static final long POWER_HOLDS_MS = Duration.ofMinutes(20).toMillis();

  private static final long MINUTE_MS = 60_000;

  /** After this long with no possible total, a jump is a new meter, and counts as no energy. */
  private static final long NEW_METER_AFTER_MS = Duration.ofHours(1).toMillis();

  /** A meter may count in whole kWh. */
  private static final double RESOLUTION_KWH = 1;

  /** One reading. What it lacks is not a number. */
  record Sample(long atMs, double powerKw, double importKwh, double exportKwh) {
    /** One from a clock that is ahead was taken by now. */
    static Sample of(DeviceReading reading, Instant now) {
      DeviceReading.Values own = reading.values();
      return new Sample(
          Math.min(reading.at().toEpochMilli(), now.toEpochMilli()),
          orNone(own.powerKw()),
          orNone(own.importKwh()),
          orNone(own.exportKwh()));
    }

    private static double orNone(@Nullable Double value) {
      return value == null ? Double.NaN : value;
    }

    boolean isEmpty() {
      return Double.isNaN(powerKw) && !hasTotal() && Double.isNaN(exportKwh);
    }

    boolean hasTotal() {
      return !Double.isNaN(importKwh);
    }

    /** Both together, which are of one time. */
    Sample and(Sample other) {
      return new Sample(
          atMs,
          either(powerKw, other.powerKw),
          either(importKwh, other.importKwh),
          either(exportKwh, other.exportKwh));
    }

    private static double either(double one, double other) {
      DeviceReading.require(
          !(Math.abs(one - other) > 0),
          DeviceReading.Fault.CONFLICTING,
          "the device has given another value for this time");
      return Double.isNaN(one) ? other : one;
    }

    /** Whether the meter has not been reset since an earlier reading. */
    boolean follows(Sample earlier) {
      return importKwh >= earlier.importKwh && !(exportKwh < earlier.exportKwh);
    }

    boolean isWithinReachOf(Sample earlier, double mostKw) {
      double mostKwh = mostKw * new Stretch(earlier.atMs, atMs, 0).hours() + RESOLUTION_KWH;
      return !(importKwh - earlier.importKwh > mostKwh || exportKwh - earlier.exportKwh > mostKwh);
    }
  }

  /**
   * The same with one more reading, wherever its time puts it.
   *
   * @throws DeviceReading.Refused if it cannot be true beside the others
   */
  Meter with(Sample sample, double mostKw, Instant now) {
    NavigableMap<Long, Sample> all = new TreeMap<>();
    samples.forEach(known -> all.put(known.atMs, known));
    if (sample.hasTotal()) {
      checkTotal(sample, all, mostKw);
    }
    all.merge(sample.atMs, sample, Sample::and);
    List<Sample> kept = new ArrayList<>();
    long oldestMs = now.minus(DeviceSource.METERED_FOR).toEpochMilli();
    boolean totals = all.values().stream().anyMatch(Sample::hasTotal);
    for (Sample next : all.values()) {
      boolean counts = next.hasTotal() || !totals;
      if (counts && next.atMs <= oldestMs) {
        kept.clear();
      }
      // The first and the last of each minute are enough.
      if (counts
          && kept.size() > 1
          && kept.get(kept.size() - 2).atMs / MINUTE_MS == next.atMs / MINUTE_MS) {
        kept.remove(kept.size() - 1);
      }
      if (counts || next.atMs == all.lastKey()) {
        kept.add(next);
      }
    }
    return new Meter(device, toldFromMs, kept);
  }

  /**
   * A lower total is a reset. If the next one goes on from before it, it was a glitch and is
   * dropped.
   */
  private static void checkTotal(Sample sample, NavigableMap<Long, Sample> all, double mostKw) {
    List<Sample> before =
        all.headMap(sample.atMs, false).descendingMap().values().stream()
            .filter(Sample::hasTotal)
            .limit(2)
            .toList();
    Sample next =
        all.tailMap(sample.atMs, false).values().stream()
            .filter(Sample::hasTotal)
            .findFirst()
            .orElse(null);
    if (before.isEmpty()) {
      DeviceReading.require(
          next == null || next.isWithinReachOf(sample, mostKw),
          DeviceReading.Fault.IMPOSSIBLE_TOTAL,
          "the device cannot have drawn the rest up to its next total");
      return;
    }
    Sample last = before.get(0);
    DeviceReading.require(
        next == null || !next.follows(last) || (sample.follows(last) && next.follows(sample)),
        DeviceReading.Fault.IMPOSSIBLE_TOTAL,
        "it does not lie between the totals before and after it");
    Sample older = before.get(before.size() - 1);
    if (!last.follows(older) && sample.follows(older) && sample.isWithinReachOf(older, mostKw)) {
      all.remove(last.atMs);
    } else if (!sample.isWithinReachOf(last, mostKw)) {
      DeviceReading.require(
          next == null && sample.atMs - last.atMs > NEW_METER_AFTER_MS,
          DeviceReading.Fault.IMPOSSIBLE_TOTAL,
          "the device cannot have drawn so much since its last total; check that the unit is kWh");
      all.headMap(sample.atMs).clear();
    }
  }

  /** Those that count: the totals, or else the powers. */
  private List<Sample> counting() {
    boolean totals = samples.stream().anyMatch(Sample::hasTotal);
    return samples.stream()
        .filter(one -> totals ? one.hasTotal() : !Double.isNaN(one.powerKw))
        .toList();
  }

  /** The time of the last reading that counts; the start of time if there is none. */
  long readUntilMs() {
    return counting().stream().mapToLong(Sample::atMs).max().orElse(Long.MIN_VALUE);
  }

  /** Its mean power between its readings, where they tell it. Across a reset they do not. */
  List<Stretch> drawn() {
    List<Sample> all = counting();
    List<Stretch> drawn = new ArrayList<>();
    for (int i = 1; i < all.size(); i++) {
      Sample from = all.get(i - 1);
      Sample to = all.get(i);
      Stretch held = new Stretch(from.atMs, to.atMs, from.powerKw);
      if (to.hasTotal() && to.follows(from)) {
        double fedKwh = to.exportKwh - from.exportKwh;
        drawn.add(
            new Stretch(
                from.atMs,
                to.atMs,
                (to.importKwh - from.importKwh - (Double.isNaN(fedKwh) ? 0 : fedKwh))
                    / held.hours()));
      } else if (!to.hasTotal() && to.atMs - from.atMs <= POWER_HOLDS_MS) {
        drawn.add(held);
      }
    }
    return drawn;
  }
}
