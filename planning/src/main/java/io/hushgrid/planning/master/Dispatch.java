package io.hushgrid.planning.master;

import io.hushgrid.planning.supply.FleetLink;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import java.time.Duration;
import java.util.Optional;

/** The cheapest supply for totals that are known. */
public final class Dispatch {
  private static final Duration FREE_SOLVE = Duration.ofSeconds(20);

  private Dispatch() {}

  /**
   * The supply for totals that are known, with the binaries held as in a plan; nothing if there is
   * none.
   *
   * @param giveKw by how much it may miss a node's total, where it must
   */
  public static Optional<Plan> holding(
      Plan held, Grid grid, NodeFleets fleet, Gap error, double giveKw) {
    try (Solver solver = Solver.once()) {
      SupplyModel supply = new SupplyModel(solver, grid, fleet, new Tangents());
      supply.hold(held);
      supply.dislikeSpill();
      double price = new Supply(grid, fleet).imbalancePrice();
      fleet
          .byNode()
          .forEach(
              (node, own) ->
                  new FleetLink(solver, supply, node, own.mostKw(), own.leastCost(), 0)
                      .allowImbalance(giveKw, price));
      while (solver.solveLinear()) {
        Plan plan = supply.plan();
        if (!supply.refine(error.at(supply.value()))) {
          return Optional.of(plan);
        }
      }
      return Optional.empty();
    }
  }

  /** The same with the binaries free. */
  public static MasterSolved choosing(Grid grid, NodeFleets fleet, Gap gap) {
    try (Master master = new Master(grid, fleet, new CutPool())) {
      return master.solveFully(gap, FREE_SOLVE);
    }
  }

  /**
   * What it would cost to serve a fleet that follows no plan, with the limits lifted if need be.
   */
  public static Baseline baseline(Grid grid, NodeFleets fleet, Gap gap) {
    double[] aggregateKw = fleet.total().mostKw();
    MasterSolved served = choosing(grid, fleet, gap);
    return served.infeasible()
        ? new Baseline(
            aggregateKw, choosing(Grids.withoutImportLimit(grid), fleet, gap).plan(), false)
        : new Baseline(aggregateKw, served.plan(), true);
  }
}
