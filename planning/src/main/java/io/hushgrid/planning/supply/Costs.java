package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Segment;
import java.util.Arrays;
import java.util.List;

/** What a dispatch costs, from the grid's own terms and with no solver in between. */
public final class Costs {
  private Costs() {}

  /** The cost of buying, selling and generating as given. */
  public static double of(
      Grid grid, double[] importKw, double[] exportKw, List<GeneratorPlan> generators) {
    double hours = grid.horizon().hours();
    double cost = 0;
    Connection link = grid.connection();
    if (link != null) {
      for (int t = 0; t < importKw.length; t++) {
        double rate = link.importPricePerKwh()[t] + link.quadraticCost() * importKw[t];
        cost += (rate * importKw[t] - link.exportPricePerKwh()[t] * exportKw[t]) * hours;
      }
      cost += link.peakPricePerKw() * Arrays.stream(importKw).max().orElse(0);
    }
    for (int i = 0; i < generators.size(); i++) {
      cost += of(grid.generators().get(i), generators.get(i), hours);
    }
    return cost;
  }

  private static double of(Generator generator, GeneratorPlan plan, double hours) {
    double cost = 0;
    boolean before = generator.initiallyOn();
    for (int t = 0; t < plan.kw().length; t++) {
      double floor = 0;
      for (Segment segment : generator.segments()) {
        cost +=
            segment.costPerKwh()
                * Math.max(0, Math.min(plan.kw()[t], segment.upToKw()) - floor)
                * hours;
        floor = segment.upToKw();
      }
      if (plan.on()[t]) {
        cost += generator.runningCostPerHour() * hours + (before ? 0 : generator.startCost());
      }
      before = plan.on()[t];
    }
    return cost;
  }
}
