package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.SafeLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A tank, a battery, a heated house or a car that is a store.
 *
 * @param id The device's id.
 * @param limits Its powers and levels, within reach.
 * @param costs What it costs and is worth.
 * @param usual What it does with no plan.
 * @param rules What a car's charger needs.
 * @param shortfalls The targets that had to give way.
 * @param simpler A model within this one that the methods without prices can plan; null for none.
 */
public record StoreModel(
    String id,
    StoreLimits limits,
    StoreModel.OwnCosts costs,
    StoreModel.Usual usual,
    ChargingRules rules,
    List<Shortfall> shortfalls,
    @Nullable DeviceModel simpler)
    implements DeviceModel {
  /** How far each agent's prices are shaken, so that a large fleet does not turn all at once. */
  private static final double SHAKE = 0.2;

  /**
   * A store's own costs.
   *
   * @param kwhPerLevel The energy in one unit of its level.
   * @param wear The cost of giving one kW for a period.
   * @param endValue The worth of one more unit of level at the end.
   */
  public record OwnCosts(double kwhPerLevel, double wear, double endValue) {}

  /** What a store does with no plan. */
  public enum Usual {
    /** A battery does nothing, as far as its limits allow. */
    IDLES,
    /** A thermostat holds the first level. */
    HOLDS,
    /** A car charges to its target at once. */
    FILLS
  }

  @Override
  public boolean needsPrices() {
    return simpler != null || !isPlain() || limits.kept() < 1 || !limits.convertsWithoutLoss();
  }

  @Override
  public SafeLimits safeLimits() {
    if (simpler != null && rules.kind() != ChargingRules.Kind.BINDING) {
      return SafeLimits.join(List.of(SafeLimits.narrowing(id), simpler.safeLimits()));
    }
    return isPlain() ? new SafeLimits(List.of(limits), shortfalls) : DeviceModel.super.safeLimits();
  }

  /** Whether it is a tank or a battery with no cost and no rule. */
  private boolean isPlain() {
    return limits.hasSet()
        && costs.wear + costs.endValue == 0
        && rules.kind() == ChargingRules.Kind.NONE;
  }

  @Override
  public void addTo(HomeProgram program) {
    int before = -1;
    double idleLevel = limits.initial();
    double widestKw = Arrays.stream(rules.mostKw()).reduce(1e-3, Math::max);
    for (int t = 0; t < limits.periods(); t++) {
      int row =
          program.row((t == 0 ? limits.initial() * limits.kept() : 0) - limits.outflow()[t], t);
      addPower(program, row, t, widestKw);
      int now = program.variable(limits.floor()[t], limits.ceiling()[t]);
      program.set(row, now, 1);
      if (t > 0) {
        program.set(row, before, -limits.kept());
      }
      idleLevel = limits.after(t, idleLevel, 0);
      addTargets(program, row, now, t, idleLevel);
      before = now;
    }
    program.cost(before, -costs.endValue);
    program.constant += costs.endValue * limits.initial();
  }

  private void addPower(HomeProgram program, int row, int t, double widestKw) {
    double minKw = limits.minKw()[t];
    double maxKw = limits.maxKw()[t];
    double tilt = minKw < 0 && maxKw > 0 ? 6 / (maxKw - minKw) : 0;
    if (maxKw > 0) {
      int drawn = program.power(t, 1, Math.max(0, minKw), maxKw);
      program.set(row, drawn, -limits.into()[t]);
      double lateness = HomeProgram.LATENESS * t / limits.periods() / widestKw;
      program.dislike(drawn, usual == Usual.FILLS ? lateness : tilt);
    }
    if (minKw < 0) {
      int given = program.power(t, -1, 0, -minKw);
      program.set(row, given, limits.outOf());
      program.cost(given, costs.wear);
      program.dislike(given, tilt / 2);
    }
  }

  /** An empty tank leaves an outflow unmet, and a cold house only gets colder. */
  private void addTargets(HomeProgram program, int row, int now, int t, double idleLevel) {
    boolean empties = limits.canRunEmpty(t);
    double lowest = empties ? 0 : Math.min(limits.floor()[t], idleLevel) - 1;
    program.target(
        now,
        lowest - limits.floor()[t],
        new Shortfall(
            id, t == limits.periods() - 1 ? "final level" : "minimum level", costs.kwhPerLevel));
    if (empties && limits.outflow()[t] > 0) {
      int unmet = program.variable(0, 0);
      program.set(row, unmet, -1);
      program.lastResort(unmet, limits.outflow()[t], new Shortfall(id, "draw", costs.kwhPerLevel));
    }
  }

  /**
   * Netting what is drawn against what is given saves their losses, so the level rises, and
   * charging stops at the ceiling.
   */
  @Override
  public Followed follow(double[] planned) {
    double[] kw = planned.clone();
    double now = limits.initial();
    double cost = 0;
    for (int t = 0; t < kw.length; t++) {
      if (kw[t] > 0 && limits.outOf() > limits.into()[t]) {
        kw[t] = Math.max(0, Math.min(kw[t], limits.powerBetween(t, now, limits.ceiling()[t])));
      }
      now = limits.after(t, now, kw[t]);
      cost += costs.wear * Math.max(0, -kw[t]);
    }
    return new Followed(
        kw, cost - costs.endValue * (now - limits.initial()), 0, rules.areKeptBy(kw));
  }

  @Override
  public double[] usualKw(double[] roomKw) {
    StoreLimits within = limits.narrowed();
    double[] kw = new double[limits.periods()];
    double now = limits.initial();
    for (int t = 0; t < kw.length; t++) {
      double wanted =
          switch (usual) {
            case IDLES -> limits.after(t, now, 0);
            case HOLDS -> limits.initial();
            case FILLS -> limits.floor()[kw.length - 1];
          };
      wanted = Math.min(within.ceiling()[t], Math.max(within.floor()[t], wanted));
      kw[t] =
          Math.max(
              0,
              Math.min(
                  limits.powerBetween(t, now, wanted), Math.min(limits.maxKw()[t], roomKw[t])));
      now = limits.after(t, now, kw[t]);
    }
    return kw;
  }

  @Override
  public double[] refitted(double[] planned, double[] roomKw) {
    StoreLimits within = limits.narrowed();
    double[] kw = new double[limits.periods()];
    double now = limits.initial();
    for (int t = 0; t < kw.length; t++) {
      double least = limits.powerBetween(t, now, within.floor()[t]);
      double most = limits.powerBetween(t, now, within.ceiling()[t]);
      double needed = Math.max(planned[t], Math.min(least, Math.max(0, roomKw[t])));
      kw[t] = Math.max(limits.minKw()[t], Math.min(limits.maxKw()[t], Math.min(most, needed)));
      now = limits.after(t, now, kw[t]);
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
    if (!hasPatterns()) {
      return this;
    }
    double[] netKw = directions(around);
    if (!rules.exist()) {
      return inDirectionsOf(netKw);
    }
    return within(rules.sample(Arrays.stream(netKw).map(kw -> Math.max(0, kw)).toArray(), around));
  }

  @Override
  public Optional<DeviceModel> cheapestPattern(MoveCost cost, double[] roomKw) {

    return cheapest(limits.drawingAtMost(roomKw), rules, cost)
        .map(kw -> rules.exist() ? within(rules.patternOf(kw)) : inDirectionsOf(kw));
  }

  /** The store that keeps a schedule's directions. */
  StoreModel inDirectionsOf(double[] kw) {
    return charging(t -> kw[t] >= 0);
  }

  private Optional<double[]> cheapest(StoreLimits within, ChargingRules kept, MoveCost cost) {
    return new LevelSearch(
            within.narrowed(), kept, costs.wear, level -> -costs.endValue * level, cost)
        .cheapest();
  }

  /**
   * A schedule that the store can follow, whose signs are the pattern. It keeps the relaxed levels,
   * unless it is paid to waste energy: then it cycles.
   */
  private double[] directions(Relaxed around) {
    double steepest = Arrays.stream(around.prices()).map(Math::abs).max().orElse(0);
    boolean paidToWaste =
        IntStream.range(0, limits.periods())
            .anyMatch(
                t ->
                    around.prices()[t] < -Math.max(1e-3 * steepest, around.tiePrice())
                        && Math.min(around.drawnKw()[t], around.givenKw()[t])
                            > -0.05 * limits.minKw()[t]);
    if (paidToWaste && around.caution() < 1) {
      double[] prices =
          Arrays.stream(around.prices())
              .map(
                  price ->
                      around.best()
                          ? price
                          : price * (1 + SHAKE * around.random().nextDouble(-1, 1)))
              .toArray();
      return cheapest(limits, ChargingRules.none(rules.mostKw()), MoveCost.linear(prices))
          .orElseThrow();
    }
    double[] kw = new double[limits.periods()];
    Arrays.setAll(
        kw,
        t ->
            limits.powerBetween(
                t,
                0,
                limits.after(t, 0, 0)
                    + limits.into()[t] * around.drawnKw()[t]
                    - limits.outOf() * around.givenKw()[t]));
    return kw;
  }

  @Override
  public PatternProgram.Reading addPatterns(PatternProgram program, DeviceModel sampled) {
    if (!hasPatterns()) {
      return chosen -> this;
    }
    double[] sampledKw = sampled.range().mostKw();
    if (rules.exist()) {
      int[] on = rules.addPatterns(program, sampledKw);
      IntStream.range(0, on.length).forEach(t -> program.givesOnlyUnless(on[t], t));
      return chosen -> within(rules.pattern(on, chosen));
    }
    int[] on = new int[limits.periods()];
    for (int t = 0; t < on.length; t++) {
      on[t] = program.binary(limits.maxKw()[t], sampledKw[t] > 0);
      program.drawsOnlyIf(on[t], t);
      program.givesOnlyUnless(on[t], t);
    }
    return chosen -> charging(t -> chosen.test(on[t]));
  }

  /** Without a rule it is convex, unless it can waste energy by drawing and giving at once. */
  @Override
  public boolean hasPatterns() {
    return rules.exist()
        || IntStream.range(0, limits.periods())
            .anyMatch(t -> limits.minKw()[t] < 0 && limits.outOf() > limits.into()[t]);
  }

  /** The store that only draws in some periods, and only gives in the others. */
  private StoreModel charging(IntPredicate periods) {
    double[] least = new double[limits.periods()];
    double[] most = new double[limits.periods()];
    Arrays.setAll(most, t -> periods.test(t) ? limits.maxKw()[t] : 0);
    Arrays.setAll(least, t -> periods.test(t) ? 0 : limits.minKw()[t]);
    return withPowers(least, most);
  }

  /** The car that charges in a pattern, and may give outside it. */
  private StoreModel within(PowerRange pattern) {
    double[] least = new double[limits.periods()];
    Arrays.setAll(least, t -> pattern.mostKw()[t] > 0 ? pattern.leastKw()[t] : limits.minKw()[t]);
    return withPowers(least, pattern.mostKw());
  }

  private StoreModel withPowers(double[] leastKw, double[] mostKw) {
    return new StoreModel(
        id, limits.withPowers(leastKw, mostKw), costs, usual, rules, shortfalls, simpler);
  }

  /**
   * The least is that of falling as fast as the limits allow from the highest level, and the most
   * that of rising from the lowest.
   */
  @Override
  public PowerRange windowsFrom(int first) {
    PowerRange windows = range().summedFrom(first);
    double[] least = windows.leastKw();
    double[] most = windows.mostKw();
    StoreLimits within = limits.narrowed();
    DoubleSummaryStatistics into = Arrays.stream(limits.into()).summaryStatistics();
    double falling = first == 0 ? limits.initial() : within.ceiling()[first - 1];
    double rising = first == 0 ? limits.initial() : within.floor()[first - 1];
    double leastGain = 0;
    double mostGain = 0;
    for (int t = first; t < least.length; t++) {
      double low = Math.max(within.floor()[t], limits.after(t, falling, limits.minKw()[t]));
      double high = Math.min(within.ceiling()[t], limits.after(t, rising, limits.maxKw()[t]));
      leastGain += low - limits.after(t, falling, 0);
      mostGain +=
          high
              - limits.after(t, rising, 0)
              - Math.min(0, limits.minKw()[t]) * (limits.outOf() - limits.into()[t]);
      most[t] = Math.min(most[t], mostGain / (mostGain > 0 ? into.getMin() : into.getMax()));
      least[t] =
          Math.min(
              most[t],
              Math.max(least[t], leastGain / (leastGain > 0 ? into.getMax() : limits.outOf())));
      falling = low;
      rising = high;
    }
    return windows;
  }
}
