package io.hushgrid.planning.newton;

import io.hushgrid.planning.supply.Supply;
import java.util.Arrays;
import java.util.List;

/**
 * The sizes that the method's constants are multiples of, so that none depends on the currency, the
 * fleet or the length of a period.
 *
 * <p>A penalty may be millions of times the energy prices, and is seldom paid. So a search begins
 * at the scale of the energy prices, and begins again at a {@link #higher} one if it must.
 *
 * @param usual A usual price of one kW for a period.
 * @param cap The price that a search at this scale never passes.
 * @param inequalities How many the agents' barriers have, m.
 * @param widthKw The fleet's range of power, summed over periods.
 * @param penalties Those that the grid names above this scale, the lowest first.
 * @param guesses How often the scale has risen with no penalty to go by.
 */
record PriceScale(
    double usual,
    double cap,
    double inequalities,
    double widthKw,
    List<Double> penalties,
    int guesses) {
  static PriceScale of(PricedProblem problem) {
    Supply supply = problem.supply();
    double widthKw = Arrays.stream(problem.fleet().total().widthKw()).sum();
    return new PriceScale(
            supply.usualPrice(),
            0,
            Math.max(2, (double) problem.survey().counts().inequalities()),
            Math.max(problem.tuning().steps().leastWidthKw(), widthKw),
            Arrays.stream(supply.penalties()).boxed().toList(),
            0)
        .reaching(supply.usualPrice(), supply.steepestPrice(), problem.tuning().scales());
  }

  /** That of the next penalty. With none left, a hard limit or the devices' own costs are dear. */
  PriceScale higher(Tuning.Scales tuning) {
    double steepest = penalties.isEmpty() ? tuning.guess() * cap : penalties.get(0);
    return new PriceScale(
            usual, cap, inequalities, widthKw, penalties, guesses + (penalties.isEmpty() ? 1 : 0))
        .reaching(tuning.usual() * steepest, steepest, tuning);
  }

  /** Penalties that are not far above its steepest price belong to the same scale. */
  private PriceScale reaching(double usualPrice, double steepest, Tuning.Scales tuning) {
    double near = tuning.near() * steepest;
    double penalty = penalties.stream().filter(price -> price <= near).reduce(0.0, Math::max);
    return new PriceScale(
        usualPrice,
        tuning.cap() * (steepest + penalty),
        inequalities,
        widthKw,
        penalties.stream().filter(price -> price > near).toList(),
        guesses);
  }

  /** The smoothing that a search at this scale begins with. */
  double firstSmoothing(Tuning.Steps steps) {
    return steps.firstSmoothing() * usual * widthKw / inequalities;
  }

  /** The lowest scale from this one up at which a round can have been asked. */
  PriceScale holding(PricedRound round, Tuning tuning) {
    boolean holds =
        round.steepestPrice() <= 2 * cap && round.smoothing() <= 2 * firstSmoothing(tuning.steps());
    // A guess can always rise, so this ends.
    return holds ? this : higher(tuning.scales()).holding(round, tuning);
  }
}
