package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Grid;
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

  static Scale of(Supply supply) {
    Grid grid = supply.grid;
    double supplyKw =
        Math.max(largest(grid.baseLoadKw()), largest(grid.pvKw()))
            + grid.network().stream()
                .mapToDouble(node -> Math.max(largest(node.baseLoadKw()), largest(node.pvKw())))
                .sum();
    double peakKw = Math.max(supply.fleet.total().peakKw(), Math.max(supplyKw / 1000, 1e-3));
    double energy = supply.flows().mapToDouble(Flow::steepestPricePerKwh).max().orElseThrow();
    double price =
        (energy + 2 * supply.bought.squarePrice * (peakKw + supplyKw)) * supply.hours
            + supply.peakPrice();
    for (GeneratorRules unit : supply.generators) {
      for (GeneratorRules.Piece piece : unit.curve()) {
        price = Math.max(price, Math.abs(piece.costPerKwh()) * supply.hours);
      }
    }
    double kw = powerOfTwoAbove(peakKw / 128);
    return new Scale(kw, price == 0 ? 1 : powerOfTwoAbove(price * kw / STEEPEST_PRICE));
  }

  /** A cost per kW in the solver's units. */
  double price(double perKw) {
    return perKw * kw / money;
  }

  static double largest(double[] series) {
    return Arrays.stream(series).map(Math::abs).max().orElse(0);
  }

  private static double powerOfTwoAbove(double value) {
    return Math.scalb(1.0, Math.getExponent(value) + 1);
  }
}
