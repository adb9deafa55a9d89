package io.hushgrid.planning.supply;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The box that the fleet's total lies in: the paper's aggregate conditions.
 *
 * @param leastKw The least total power in each period.
 * @param mostKw The most.
 * @param leastTotal The least power summed over periods.
 * @param mostTotal The most.
 * @param leastCost What the devices' own cost never goes below.
 */
public record FleetLimits(
    double[] leastKw, double[] mostKw, double leastTotal, double mostTotal, double leastCost) {
  /**
   * Rounding can leave a least a little above its most, which no solver takes. Such limits widen
   * until they agree.
   */
  public FleetLimits {
    double[] one = leastKw;
    double[] other = mostKw;
    leastKw = IntStream.range(0, one.length).mapToDouble(t -> Math.min(one[t], other[t])).toArray();
    mostKw = IntStream.range(0, one.length).mapToDouble(t -> Math.max(one[t], other[t])).toArray();
    double lower = Math.min(leastTotal, mostTotal);
    mostTotal = Math.max(Math.max(leastTotal, mostTotal), Arrays.stream(leastKw).sum());
    leastTotal = Math.min(lower, Arrays.stream(mostKw).sum());
  }

  /** A total that is known to within some kW, and its own cost. */
  public static FleetLimits around(double[] aggregateKw, double slackKw, double ownCost) {
    return new FleetLimits(
        Arrays.stream(aggregateKw).map(kw -> kw - slackKw).toArray(),
        Arrays.stream(aggregateKw).map(kw -> kw + slackKw).toArray(),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        ownCost);
  }

  /** The limits of two fleets together. */
  public FleetLimits plus(FleetLimits other) {
    return new FleetLimits(
        IntStream.range(0, periods()).mapToDouble(t -> leastKw[t] + other.leastKw[t]).toArray(),
        IntStream.range(0, periods()).mapToDouble(t -> mostKw[t] + other.mostKw[t]).toArray(),
        leastTotal + other.leastTotal,
        mostTotal + other.mostTotal,
        leastCost + other.leastCost);
  }

  /** The distance from the least power to the most, in each period. */
  public double[] widthKw() {
    return IntStream.range(0, periods()).mapToDouble(t -> mostKw[t] - leastKw[t]).toArray();
  }

  /** The number of periods, T. */
  public int periods() {
    return leastKw.length;
  }

  /** The greatest absolute power in any period. */
  public double peakKw() {
    return IntStream.range(0, periods())
        .mapToDouble(t -> Math.max(-leastKw[t], mostKw[t]))
        .max()
        .orElse(0);
  }

  /**
   * Whether a coordinate of an ordering, which is a period or T for the total, has one value only.
   */
  public boolean isFixed(int coordinate) {
    return coordinate == periods()
        ? leastTotal >= mostTotal
        : leastKw[coordinate] >= mostKw[coordinate];
  }
}
