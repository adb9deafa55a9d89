package io.hushgrid.agent.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What it costs to draw some power in each period, as a convex function in straight pieces.
 *
 * @param stepsKw The powers at which each period's price steps up, ascending.
 * @param prices Its price below the first of them, and then above each.
 * @param scale The size of a small difference in price.
 */
public record MoveCost(double[][] stepsKw, double[][] prices, double scale) {
  /** One price for each period. */
  static MoveCost linear(double[] prices) {
    return new MoveCost(
        new double[prices.length][0],
        Arrays.stream(prices).mapToObj(price -> new double[] {price}).toArray(double[][]::new),
        0);
  }

  /** The cost of a power, above that of none. */
  double at(int period, double kw) {
    double[] steps = stepsKw[period];
    double[] price = prices[period];
    double cost = price[0] * kw;
    for (int i = 0; i < steps.length; i++) {
      cost += (price[i + 1] - price[i]) * (Math.max(0, kw - steps[i]) - Math.max(0, -steps[i]));
    }
    return cost;
  }

  /** The cost of a whole schedule. */
  double of(double[] kw) {
    return IntStream.range(0, kw.length).mapToDouble(t -> at(t, kw[t])).sum();
  }

  /** The cost for a part, while the rest draws these powers. */
  MoveCost beside(double[] restKw) {
    double[][] moved = new double[restKw.length][];
    Arrays.setAll(moved, t -> Arrays.stream(stepsKw[t]).map(kw -> kw - restKw[t]).toArray());
    return new MoveCost(moved, prices, scale);
  }
}
