package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import java.util.List;
import java.util.Map;

/** What the operator would say that a made-up dispatch costs, on a grid with no network. */
public final class Costs {
  private Costs() {}

  /** The cost of buying, selling and generating as given. */
  public static double of(
      Grid grid, double[] importKw, double[] exportKw, List<GeneratorPlan> generators) {
    Supply supply = new Supply(grid, NodeFleets.atRoot(FleetLimits.around(importKw, 0, 0)));
    return supply.cost(Map.of(supply.bought, importKw, supply.sold, exportKw), generators, 0);
  }
}
