package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.SafeLimits;
import io.hushgrid.agent.flex.Shortfall;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * One device's true limits and costs over a horizon, from which every method derives what it needs.
 * Its targets are within its own reach.
 */
public sealed interface DeviceModel permits EnergyModel, StoreModel, StartModel, RowsModel {
  /** The device's id. */
  String id();

  /** The targets that had to give way, whatever the plan. */
  List<Shortfall> shortfalls();

  /** Its limits, or wider ones where a rule makes its set not convex. */
  DeviceLimits limits();

  /** Its least and most power. */
  default PowerRange range() {
    DeviceLimits limits = limits();
    return new PowerRange(limits.minKw(), limits.maxKw());
  }

  /** Whether it has losses, a cost of its own or a rule, which newton serves best or alone. */
  boolean needsPrices();

  /**
   * Its limits under the methods other than newton. Where they cannot express it, these are a safe
   * subset: by default, only what it does with no plan.
   */
  default SafeLimits safeLimits() {
    double[] kw = usualKw(PowerRange.unlimited(range().mostKw().length).mostKw());
    SafeLimits fixed = new SafeLimits(List.of(BoxLimits.exactly(kw)), shortfalls());
    return SafeLimits.join(List.of(fixed, SafeLimits.narrowing(id())));
  }

  /** States its variables and rows. A set that is not convex is relaxed. */
  void addTo(HomeProgram program);

  /** What it does with a schedule from its relaxed set. */
  Followed follow(double[] kw);

  /** What it would draw with no plan, within the power that is left for it. */
  double[] usualKw(double[] roomKw);

  /**
   * A schedule that was made for another state, changed only where its limits and targets now ask
   * for it. It draws more only within the power that is left for it.
   */
  default double[] refitted(double[] kw, double[] roomKw) {
    return usualKw(roomKw);
  }

  /** Whether it has a rule that only a pattern keeps. */
  default boolean hasRule() {
    return false;
  }

  /** The least room in which it can still run in each period. */
  default double[] leastRunningKw() {
    return range().mostKw();
  }

  /** Whether its set is not convex, by a rule or by its losses. */
  default boolean hasPatterns() {
    return hasRule();
  }

  /** The convex part of its set that it commits to, or itself if its set is convex. */
  default DeviceModel committed(Relaxed around) {
    return this;
  }

  /**
   * The pattern of its cheapest schedule at a cost, if it has patterns; empty if none serves.
   *
   * @param roomKw what the fuse leaves once the other devices have their least power
   */
  default Optional<DeviceModel> cheapestPattern(MoveCost cost, double[] roomKw) {
    return Optional.empty();
  }

  /**
   * States the choice between all its patterns, and returns how to read the one that is chosen.
   *
   * @param sampled what {@link #committed} gave
   */
  default PatternProgram.Reading addPatterns(PatternProgram program, DeviceModel sampled) {
    return chosen -> this;
  }

  /** Limits on its power summed from one period to each later one. */
  default PowerRange windowsFrom(int first) {
    return range().summedFrom(first);
  }

  /**
   * A schedule as a device carries it out.
   *
   * @param kw Its power, which is less than planned where a store would overflow.
   * @param ownCost Its wear and its priced shortfall, less its end value.
   * @param shortKwh The energy that it goes without, at its price.
   * @param keepsRules Whether it keeps every rule.
   */
  record Followed(double[] kw, double ownCost, double shortKwh, boolean keepsRules) {}

  /**
   * What a pattern is sampled around.
   *
   * @param drawnKw The power that the relaxed schedule draws.
   * @param givenKw The power that it gives, perhaps in the same periods.
   * @param values The values of the device's variables, in the order that it stated them.
   * @param prices The wave's prices.
   * @param tiePrice A price below this may come of the smoothing or the preferences alone.
   * @param roomKw What the fuse leaves once earlier devices have their least power.
   * @param best Whether to take the best pattern at the prices, and not a random one.
   * @param caution From 0 to 1: how far to prefer a pattern that surely fits to a good one.
   * @param random The agent's own source of chance.
   */
  record Relaxed(
      double[] drawnKw,
      double[] givenKw,
      double[] values,
      double[] prices,
      double tiePrice,
      double[] roomKw,
      boolean best,
      double caution,
      RandomGenerator random) {}
}
