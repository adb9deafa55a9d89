package io.hushgrid.planning.master;

import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The lower bound that one round's cuts give, one for each node. Their prices go into the
 * objective, so the program has no long rows. On a large network that is many times quicker than
 * the master problem, and nearly as tight once the prices are right.
 */
public final class RoundBound {
  private RoundBound() {}

  /**
   * Solves for it; nothing if the supply cannot serve even the fleet's box.
   *
   * @param held the plan whose binaries to hold; null to relax them
   * @param cuts for each node with agents, one cut that counts their own cost
   * @param error how far the quadratic cost may be understated
   */
  public static Optional<Priced> of(
      Grid grid, NodeFleets fleet, @Nullable Plan held, List<Cut> cuts, Gap error) {
    try (Solver solver = Solver.once()) {
      SupplyModel supply = new SupplyModel(solver, grid, fleet, new Tangents());
      supply.hold(held);
      cuts.forEach(supply::priceAgents);
      while (solver.solveLinear()) {
        Priced solved = new Priced(supply.value(), supply.plan(), supply.prices());
        if (!supply.refine(error.at(solved.value()))) {
          return Optional.of(solved);
        }
      }
      return Optional.empty();
    }
  }
}
