package io.hushgrid.planning.master;

import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Scale;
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
      Scale scale = supply.scale();
      supply.hold(held);
      for (Cut cut : cuts) {
        FleetBounds box = fleet.at(cut.node());
        supply
            .ownCost(cut.node())
            .setBounds(-cut.bound() / scale.money(), -cut.bound() / scale.money());
        for (int t = 0; t < box.periods(); t++) {
          MPVariable total = supply.aggregate(cut.node(), t);
          total.setBounds(box.leastKw()[t] / scale.kw(), box.mostKw()[t] / scale.kw());
          solver
              .model()
              .objective()
              .setCoefficient(total, cut.normal()[t] * scale.kw() / scale.money());
        }
      }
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
