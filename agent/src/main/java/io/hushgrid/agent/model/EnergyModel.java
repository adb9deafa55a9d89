package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.SafeLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A car or a flexible load: power limits, and a range for their total.
 *
 * @param id The device's id.
 * @param limits Its powers and totals.
 * @param hours The length of a period.
 * @param shortfallPricePerKwh The price at which it may get less than its least total; null if it
 *     may not.
 * @param rules What its charger needs.
 * @param shortfalls The targets that had to give way.
 */
public record EnergyModel(
    String id,
    BoxLimits limits,
    double hours,
    @Nullable Double shortfallPricePerKwh,
    ChargingRules rules,
    List<Shortfall> shortfalls)
    implements DeviceModel {
  private static final double ROUND_OFF_KW = 1e-7;

  private double[] minKw() {
    return limits.minKw();
  }

  private double[] maxKw() {
    return limits.maxKw();
  }

  @Override
  public boolean needsPrices() {
    return shortfallPricePerKwh != null || rules.kind() != ChargingRules.Kind.NONE;
  }

  @Override
  public SafeLimits safeLimits() {
    return rules.kind() == ChargingRules.Kind.BINDING
        ? DeviceModel.super.safeLimits()
        : new SafeLimits(List.of(limits), shortfalls);
  }

  @Override
  public void addTo(HomeProgram program) {
    int row = program.row(0, HomeProgram.LAST);
    int[] active =
        IntStream.range(0, minKw().length)
            .filter(t -> minKw()[t] != 0 || maxKw()[t] != 0)
            .toArray();
    double least = Arrays.stream(minKw()).sum();
    double widestKw =
        IntStream.of(active)
            .mapToDouble(t -> rules.mostKw()[t] - Math.min(0, minKw()[t]))
            .reduce(1e-3, Math::max);
    for (int i = 0; i < active.length; i++) {
      int power = program.power(active[i], 1, minKw()[active[i]], maxKw()[active[i]]);
      program.set(row, power, 1);
      program.dislike(power, HomeProgram.LATENESS * i / Math.max(1, active.length - 1) / widestKw);
    }
    int total = program.variable(limits.leastTotal(), limits.mostTotal());
    program.set(row, total, -1);
    program.target(
        total, Math.min(0, least - limits.leastTotal()), new Shortfall(id, "energy", hours));
    if (shortfallPricePerKwh != null) {
      program.set(row, program.shortfall(limits.leastTotal(), shortfallPricePerKwh * hours), 1);
    }
  }

  @Override
  public Followed follow(double[] kw) {
    if (shortfallPricePerKwh == null) {
      return new Followed(kw, 0, 0, rules.areKeptBy(kw));
    }
    double missing = limits.leastTotal() - Arrays.stream(kw).sum();
    if (missing > 0 && missing < ROUND_OFF_KW) {
      // At a price of millions, even the solver's round-off would show in the cost.
      double[] whole = kw.clone();
      whole[
              IntStream.range(0, kw.length)
                  .boxed()
                  .max(
                      Comparator.comparingDouble(
                          t -> Math.min(kw[t], maxKw()[t] - kw[t] + ROUND_OFF_KW)))
                  .orElseThrow()] +=
          missing;
      return new Followed(whole, 0, 0, rules.areKeptBy(whole));
    }
    double shortKwh = Math.max(0, missing) * hours;
    return new Followed(kw, shortKwh * shortfallPricePerKwh, shortKwh, rules.areKeptBy(kw));
  }

  @Override
  public double[] usualKw(double[] roomKw) {
    return refitted(minKw(), roomKw);
  }

  /** What is too much comes off the end, and what is missing is drawn as early as it can be. */
  @Override
  public double[] refitted(double[] planned, double[] roomKw) {
    double[] kw = new double[planned.length];
    Arrays.setAll(kw, t -> Math.max(minKw()[t], Math.min(maxKw()[t], planned[t])));
    double surplus = Arrays.stream(kw).sum() - limits.mostTotal();
    for (int t = kw.length - 1; t >= 0 && surplus > 0; t--) {
      double less = Math.min(surplus, kw[t] - minKw()[t]);
      kw[t] -= less;
      surplus -= less;
    }
    double left = limits.leastTotal() - Arrays.stream(kw).sum();
    for (int t = 0; t < kw.length; t++) {
      double more = Math.max(0, Math.min(left, Math.min(maxKw()[t], roomKw[t]) - kw[t]));
      kw[t] += more;
      left -= more;
    }
    return kw;
  }

  @Override
  public double[] leastRunningKw() {
    return rules.exist()
        ? IntStream.range(0, rules.mostKw().length).mapToDouble(rules::leastKw).toArray()
        : range().mostKw();
  }

  @Override
  public boolean hasRule() {
    return rules.exist();
  }

  @Override
  public DeviceModel committed(Relaxed around) {
    return rules.exist() ? within(rules.sample(around.drawnKw(), around)) : this;
  }

  @Override
  public Optional<DeviceModel> cheapestPattern(MoveCost cost, double[] roomKw) {
    // It is a store whose level is what it has drawn.
    double[] zeros = new double[roomKw.length];
    double[] floor = zeros.clone();
    floor[floor.length - 1] = shortfallPricePerKwh == null ? limits.leastTotal() : 0;
    double price = shortfallPricePerKwh == null ? 0 : shortfallPricePerKwh * hours;
    StoreLimits drawn =
        new StoreLimits(
            minKw(),
            maxKw(),
            0,
            1,
            Arrays.stream(zeros).map(zero -> 1).toArray(),
            1,
            zeros,
            floor,
            Arrays.stream(zeros).map(zero -> limits.mostTotal()).toArray());
    return new LevelSearch(
            drawn.drawingAtMost(roomKw).narrowed(),
            rules,
            0,
            level -> price * Math.max(0, limits.leastTotal() - level),
            cost)
        .cheapest()
        .map(kw -> within(rules.patternOf(kw)));
  }

  @Override
  public PatternProgram.Reading addPatterns(PatternProgram program, DeviceModel sampled) {
    if (!rules.exist()) {
      return chosen -> this;
    }
    int[] on = rules.addPatterns(program, sampled.range().mostKw());
    return chosen -> within(rules.pattern(on, chosen));
  }

  private EnergyModel within(PowerRange pattern) {
    BoxLimits within =
        new BoxLimits(pattern.leastKw(), pattern.mostKw(), limits.leastTotal(), limits.mostTotal());
    return new EnergyModel(id, within, hours, shortfallPricePerKwh, rules, shortfalls);
  }

  @Override
  public PowerRange windowsFrom(int first) {
    PowerRange windows = range().summedFrom(first);
    double[] least = windows.leastKw();
    double[] most = windows.mostKw();
    double allLeast = Arrays.stream(minKw()).sum();
    double allMost = Arrays.stream(maxKw()).sum();
    for (int t = first; t < least.length; t++) {
      double needed =
          shortfallPricePerKwh == null ? limits.leastTotal() - (allMost - most[t]) : least[t];
      most[t] = Math.min(most[t], limits.mostTotal() - (allLeast - least[t]));
      least[t] = Math.min(most[t], Math.max(least[t], needed));
    }
    return windows;
  }
}
