package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** A power that changes in steps, and is known at every time. Times are milliseconds since 1970. */
final class PowerOverTime {
  private final NavigableMap<Long, Double> kwFrom = new TreeMap<>();

  /** One power at all times. */
  PowerOverTime(double kw) {
    kwFrom.put(Long.MIN_VALUE, kw);
  }

  /** The sum of some stretches. */
  static PowerOverTime sumOf(List<Stretch> stretches) {
    PowerOverTime sum = new PowerOverTime(0);
    stretches.forEach(sum::add);
    return sum;
  }

  PowerOverTime copy() {
    PowerOverTime copy = new PowerOverTime(0);
    copy.kwFrom.putAll(kwFrom);
    return copy;
  }

  /** Gives it a stretch's power for that stretch. */
  PowerOverTime set(List<Stretch> stretches) {
    stretches.forEach(stretch -> stepsOf(stretch).replaceAll((from, kw) -> stretch.kw()));
    return this;
  }

  void add(Stretch stretch) {
    stepsOf(stretch).replaceAll((from, kw) -> kw + stretch.kw());
  }

  void subtract(Stretch stretch) {
    stepsOf(stretch).replaceAll((from, kw) -> kw - stretch.kw());
  }

  /** What is left of it beside some stretches. */
  PowerOverTime less(List<Stretch> stretches) {
    PowerOverTime left = copy();
    stretches.forEach(left::subtract);
    return left;
  }

  /** Its steps between two times, with no gaps. */
  List<Stretch> between(long fromMs, long toMs) {
    List<Stretch> steps = new ArrayList<>();
    long from = fromMs;
    while (from < toMs) {
      long to = Math.min(toMs, Objects.requireNonNullElse(kwFrom.higherKey(from), toMs));
      steps.add(new Stretch(from, to, at(from)));
      from = to;
    }
    return steps;
  }

  /** Its mean over a stretch of time. */
  double meanKw(Stretch time) {
    return between(time.fromMs(), time.toMs()).stream()
            .mapToDouble(part -> part.kw() * part.hours())
            .sum()
        / time.hours();
  }

  /** Its highest value in each period. */
  double[] peakKw(Horizon horizon) {
    return Stretch.of(new double[horizon.periods()], horizon).stream()
        .map(period -> between(period.fromMs(), period.toMs()))
        .mapToDouble(steps -> steps.stream().mapToDouble(Stretch::kw).max().orElseThrow())
        .toArray();
  }

  private double at(long ms) {
    return requireNonNull(kwFrom.floorEntry(ms)).getValue();
  }

  private Map<Long, Double> stepsOf(Stretch stretch) {
    if (stretch.toMs() <= stretch.fromMs()) {
      return new HashMap<>();
    }
    kwFrom.put(stretch.toMs(), at(stretch.toMs()));
    kwFrom.put(stretch.fromMs(), at(stretch.fromMs()));
    return kwFrom.subMap(stretch.fromMs(), stretch.toMs());
  }
}
