package io.hushgrid.schemas.message;

/**
 * What an agent's smoothed schedule answers to. The agent minimises its own cost, plus prices times
 * kW, less smoothing times the logarithm of the slack of each of its bounds.
 *
 * @param prices The price of one kW in each period.
 * @param smoothing The barrier's weight, in money.
 * @param preference The weight, in money, of an agent's wish to charge earlier and move batteries
 *     less.
 * @param ownCosts Whether wear, end values and priced shortfalls count.
 */
public record PricePoint(double[] prices, double smoothing, double preference, boolean ownCosts) {}
