package io.hushgrid.planning.supply;

import java.util.stream.IntStream;

/**
 * The box that the fleet's total lies in: the paper's aggregate conditions.
 *
 * @param leastKw The least total power in each period.
 * @param mostKw The most.
 * @param leastTotal The least power summed over periods.
 * @param mostTotal The most.
 */
public record FleetBounds(double[] leastKw, double[] mostKw, double leastTotal, double mostTotal) {
  /** A fleet with no freedom at all. */
  public static FleetBounds exactly(double[] aggregateKw) {
    return new FleetBounds(
        aggregateKw, aggregateKw, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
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
