package io.hushgrid.planning.chain;

import java.util.List;

/**
 * A column of the inner problem: part or all of a known point. Legs that join end to end from
 * {@link #SOURCE} to {@link #SINK} make a point that the fleet can draw.
 *
 * @param stops The stops that it passes, in order; the first and last are junctions.
 * @param aboveLeastKw What it adds to the fleet's least power in each period.
 */
record Leg(List<Integer> stops, double[] aboveLeastKw) {
  static final int SOURCE = 0;
  static final int SINK = 1;

  int from() {
    return stops.get(0);
  }

  int to() {
    return stops.get(stops.size() - 1);
  }

  double cost(double[] prices) {
    double cost = 0;
    for (int t = 0; t < prices.length; t++) {
      cost += prices[t] * aboveLeastKw[t];
    }
    return cost;
  }
}
