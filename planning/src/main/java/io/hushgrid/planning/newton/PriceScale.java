package io.hushgrid.planning.newton;

import io.hushgrid.planning.supply.Supply;
import java.util.Arrays;

/**
 * The sizes that the method's constants are multiples of, so that none depends on the currency, the
 * fleet or the length of a period.
 *
 * @param usual A usual price of one kW for a period.
 * @param steepest The highest that the grid itself names, penalties included.
 * @param inequalities How many the agents' barriers have, m.
 * @param widthKw The fleet's range of power, summed over periods.
 */
record PriceScale(double usual, double steepest, double inequalities, double widthKw) {
  static PriceScale of(PricedProblem problem) {
    Supply supply = problem.supply();
    double widthKw = Arrays.stream(problem.fleet().total().widthKw()).sum();
    return new PriceScale(
        supply.usualPrice(),
        supply.steepestPrice(),
        Math.max(2, (double) problem.survey().counts().inequalities()),
        Math.max(problem.tuning().steps().leastWidthKw(), widthKw));
  }
}
