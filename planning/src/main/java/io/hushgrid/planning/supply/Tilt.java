package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;

/**
 * Small prices that decide between plans of the same cost: spill least, feed in least, and draw
 * earliest. An early draw leaves the later sun to be spilled, so early spill costs more than late.
 *
 * @param ofSpill The price of spilling a kW for a period. The others are parts of it.
 * @param cheapest A plan of the least cost.
 */
public record Tilt(double ofSpill, Plan cheapest) {
  /**
   * Sums cannot tell cars from batteries, which would cycle to draw early. So feeding in costs more
   * than any draw can gain by moving.
   */
  private static final double FEED_IN = 0.5;

  private static final double LAST_DRAW = 0.25;

  /** A tilt that is a part of a grid's usual price. */
  public static Tilt of(double part, Grid grid, NodeFleets fleet, Plan cheapest) {
    return new Tilt(part * new Supply(grid, fleet).usualPrice(), cheapest);
  }

  /** The same preferences, at a part of the price. */
  public Tilt times(double part) {
    return new Tilt(part * ofSpill, cheapest);
  }

  double ofFeedIn(int period) {
    return FEED_IN * ofSpill - ofDraw(period);
  }

  /** It rises fastest at first, since a plan that is soon replaced is followed only there. */
  double ofDraw(int period) {
    return LAST_DRAW * ofSpill * Math.log1p(period) / Math.log1p(cheapest.aggregateKw().length);
  }
}
