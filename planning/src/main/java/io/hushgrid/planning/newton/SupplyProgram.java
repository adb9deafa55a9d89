package io.hushgrid.planning.newton;

import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Segment;

/** What {@link PriceScale} needs until it reads its prices from the supply. */
final class SupplyProgram {
  private SupplyProgram() {}

  static double meanCostPerKwh(Generator unit) {
    double cost = unit.runningCostPerHour();
    double reachedKw = 0;
    for (Segment segment : unit.segments()) {
      cost += segment.costPerKwh() * (segment.upToKw() - reachedKw);
      reachedKw = segment.upToKw();
    }
    return cost / reachedKw;
  }
}
