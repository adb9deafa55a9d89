package io.hushgrid.operator.telemetry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One series as a step function, in which the sample issued last counts wherever several overlap.
 */
final class SampleHistory {
  private static final long HOUR = 3600;
  private static final double JITTER = 1.5;

  /** From each second on, what holds. */
  private final NavigableMap<Long, Optional<Sample>> steps = new TreeMap<>();

  /** A sample and for how many seconds it holds. */
  record Part(Sample sample, long seconds) {}

  SampleHistory(List<Sample> samples, long periodSeconds) {
    steps.put(Long.MIN_VALUE, Optional.empty());
    List<Sample> open =
        samples.stream()
            .filter(sample -> sample.seconds() == 0)
            .sorted(Comparator.comparingLong(Sample::second))
            .toList();
    Stream<Sample> closed =
        IntStream.range(0, open.size())
            .mapToObj(i -> open.get(i).lasting(length(open, i, periodSeconds)));
    Stream.concat(samples.stream().filter(sample -> sample.seconds() > 0), closed)
        .sorted(
            Comparator.comparingLong(Sample::issuedMs)
                .thenComparingInt(sample -> -sample.seconds()))
        .forEachOrdered(this::paint);
  }

  /**
   * A sample with no length holds until the next, unless that is further off than the series'
   * spacing on either side: a gap.
   */
  private static long length(List<Sample> open, int i, long periodSeconds) {
    long before = spacing(distance(open, i - 1), distance(open, i - 2));
    long after = spacing(distance(open, i + 1), distance(open, i + 2));
    long next = distance(open, i);
    long usual = Math.max(before, after);
    if (next > 0
        && (next <= periodSeconds
            || (double) next <= (usual == 0 ? HOUR : JITTER * (double) usual))) {
      return next;
    }
    return before > 0 ? before : after > 0 ? after : periodSeconds;
  }

  /**
   * The lesser of two distances, since either may be a gap. One alone is believed up to an hour.
   */
  private static long spacing(long near, long far) {
    return Math.min(near, far == 0 ? HOUR : far);
  }

  private static long distance(List<Sample> open, int from) {
    return from < 0 || from + 1 >= open.size()
        ? 0
        : open.get(from + 1).second() - open.get(from).second();
  }

  private void paint(Sample sample) {
    long end = sample.second() + sample.seconds();
    steps.put(end, at(end));
    steps.subMap(sample.second(), end).clear();
    steps.put(sample.second(), Optional.of(sample));
  }

  private Optional<Sample> at(long second) {
    return requireNonNull(steps.floorEntry(second)).getValue();
  }

  /** What holds from one second up to another; empty if any of that time has nothing. */
  List<Part> between(long from, long to) {
    List<Part> parts = new ArrayList<>();
    long reached = from;
    while (reached < to) {
      Optional<Sample> sample = at(reached);
      if (sample.isEmpty()) {
        return List.of();
      }
      long next = Math.min(to, requireNonNull(steps.higherKey(reached)));
      parts.add(new Part(sample.get(), next - reached));
      reached = next;
    }
    return parts;
  }
}
