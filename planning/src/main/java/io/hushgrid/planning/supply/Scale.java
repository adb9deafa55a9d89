package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Segment;
import java.util.Arrays;

/**
 * The units that the solvers work in. Their tolerances are absolute, so a village and a city must
 * both come to them with powers near 100 and prices near 10. Powers of two keep the change exact.
 *
 * @param kw The kW in one unit of power.
 * @param money The money in one unit of cost.
 */
public record Scale(double kw, double money) {
  /** The steepest cost of one unit of power, in units of cost, is at most this. */
  public static final double STEEPEST_PRICE = 16;

  static Scale of(Grid grid, FleetBounds fleet) {
    double supplyKw =
        Math.max(largest(grid.baseLoadKw()), largest(grid.pvKw()))
            + grid.network().stream()
                .mapToDouble(node -> Math.max(largest(node.baseLoadKw()), largest(node.pvKw())))
                .sum();
    double peakKw = Math.max(fleet.peakKw(), Math.max(supplyKw / 1000, 1e-3));
    double hours = grid.horizon().hours();
    double price = 0;
    Connection link = grid.connection();
    if (link != null) {
      double energy =
          Math.max(largest(link.importPricePerKwh()), largest(link.exportPricePerKwh()));
      price =
          (energy + 2 * link.quadraticCost() * (peakKw + supplyKw)) * hours + link.peakPricePerKw();
    }
    for (Generator generator : grid.generators()) {
      for (Segment segment : generator.segments()) {
        price = Math.max(price, Math.abs(segment.costPerKwh()) * hours);
      }
    }
    double kw = powerOfTwoAbove(peakKw / 128);
    return new Scale(kw, price == 0 ? 1 : powerOfTwoAbove(price * kw / STEEPEST_PRICE));
  }

  /** A cost per kW in the solver's units. */
  double price(double perKw) {
    return perKw * kw / money;
  }

  private static double largest(double[] series) {
    return Arrays.stream(series).map(Math::abs).max().orElse(0);
  }

  private static double powerOfTwoAbove(double value) {
    return Math.scalb(1.0, Math.getExponent(value) + 1);
  }
}
