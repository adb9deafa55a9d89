package io.hushgrid.planning;

import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.OfferAsked;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The grids that an offer's searches plan.
 *
 * @param grid The announced one, with its reserves.
 * @param freeKw The free plan's flow.
 */
record OfferGrids(Grid grid, NodeFleets fleet, OfferAsked asked, double[] freeKw) {
  /** A step is held at this multiple of what an unserved kW costs. */
  private static final double STEEP = 100;

  /**
   * The grid on which it never pays to miss a step. No plan that holds the step costs less than its
   * cheapest.
   */
  Grid holding(double stepKw) {
    double[] none = series(t -> 0, 0);
    double pricePerKwh = STEEP * new Supply(grid, fleet).imbalancePrice() / grid.horizon().hours();
    double[] price = series(t -> pricePerKwh, 0);
    return grid.with(
        new FlowCommitment(
            "",
            asked.node(),
            series(t -> asked.heldKw(stepKw, t, freeKw), 0),
            asked.up() ? none : price,
            asked.up() ? price : none,
            false,
            0));
  }

  /** The grid on which nothing matters as much as coming near to a step that is out of reach. */
  Grid stretching() {
    Supply supply = new Supply(grid, fleet);
    double beyondKw =
        1
            + asked.reachedKw(
                series(t -> supply.farthestKw(asked.node(), t, asked.sign()), 0), freeKw);
    double[] none = series(t -> 0, 0);
    return grid.with(
        new FlowCommitment(
            "",
            asked.node(),
            series(t -> asked.heldKw(beyondKw, t, freeKw), Double.POSITIVE_INFINITY),
            none,
            none,
            false,
            -asked.sign() * STEEP * asked.periods() * supply.imbalancePrice()));
  }

  private double[] series(IntToDoubleFunction within, double outside) {
    double[] values = new double[freeKw.length];
    Arrays.fill(values, outside);
    asked.window().forEach(t -> values[t] = within.applyAsDouble(t));
    return values;
  }
}
