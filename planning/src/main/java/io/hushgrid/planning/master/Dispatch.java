package io.hushgrid.planning.master;

import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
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
   * The supply for a fleet within narrow limits, with the binaries held as in a plan; nothing if
   * there is none.
   */
  public static Optional<Plan> holding(Plan held, Grid grid, NodeFleets fleet, Gap error) {
    try (OuterProblem problem = new OuterProblem(grid, fleet, new CutPool(), null, cut -> {})) {
      problem.supply().dislikeSpill();
      return problem.solve(held, error).map(Priced::plan);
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
