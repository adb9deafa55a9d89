package io.hushgrid.planning.chain;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Scale;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.planning.supply.Tilt;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * The cheapest supply for a mix of known points, with the binaries held: a plan and an upper bound.
 */
final class InnerProblem implements AutoCloseable {

  /** Slack up to this, in the solver's units, is rounding. */
  private static final double NO_SLACK = 1e-8;

  private static final int MAX_PASSES = 500;

  /**
   * The best mix.
   *
   * @param priced Its solution; the plan is a true one only if the mix is feasible.
   * @param feasible Whether the supply can serve the mix itself, with no slack between them.
   * @param mix The routes and their weights at each node.
   * @param drawn What those routes draw, as a fleet that has no choice.
   * @param tangents The tangents around it.
   */
  record Solution(
      Priced priced,
      boolean feasible,
      Map<Integer, List<Route>> mix,
      NodeFleets drawn,
      Tangents tangents) {}

  private final Solver solver = Solver.gainingColumns();
  private final SupplyModel supply;

  private final Map<Integer, NodeMix> nodes = new TreeMap<>();
  private final List<MPVariable> slacks;

  InnerProblem(
      Grid grid,
      NodeFleets fleet,
      Map<Integer, KnownPoints> points,
      Map<Integer, List<Route>> inUse,
      Tangents seed) {
    supply = new SupplyModel(solver, grid, fleet, seed);

    for (int node : points.keySet()) {
      NodeMix mix =
          new NodeMix(solver, supply, node, fleet.at(node), requireNonNull(points.get(node)));
      mix.startFrom(inUse.getOrDefault(node, List.of()));
      nodes.put(node, mix);
    }
    slacks = nodes.values().stream().flatMap(node -> node.slacks.stream()).toList();
  }

  /**
   * Finds the best mix.
   *
   * @param penalty the price of slack, as a multiple of the steepest price
   * @param error how far from the best the tangents and the unpriced legs may each leave it
   */
  Solution solve(Plan held, double penalty, DoubleUnaryOperator error) {
    supply.hold(held);
    slacks.forEach(
        slack -> solver.model().objective().setCoefficient(slack, penalty * Scale.STEEPEST_PRICE));
    for (int pass = 1; ; pass++) {
      if (!solver.solveLinear()) {
        throw new SolverException("the inner problem has no solution despite its slack");
      }
      Priced priced = new Priced(supply.value(), supply.plan(), supply.prices());
      nodes.values().forEach(NodeMix::read);
      boolean feasible = slacks.stream().allMatch(slack -> slack.solutionValue() <= NO_SLACK);
      double tolerance = error.applyAsDouble(priced.value());
      boolean changed = supply.refine(tolerance);
      for (NodeMix node : nodes.values()) {
        changed |= node.priceIn(tolerance / nodes.size());
      }
      if (!changed || pass == MAX_PASSES) {
        Map<Integer, List<Route>> mix = new TreeMap<>();
        nodes.forEach((node, own) -> mix.put(node, own.routes()));
        Map<Integer, FleetLimits> drawn = new TreeMap<>();
        nodes.forEach((node, own) -> drawn.put(node, FleetLimits.around(own.drawnKw(), 0, 0)));
        return new Solution(
            priced,
            feasible,
            mix,
            new NodeFleets(drawn, false),
            supply.tangentsNear(priced.plan()));
      }
    }
  }

  /** Adds a tilt to every later solution's value. */
  void tilt(Tilt tilt) {
    supply.tilt(tilt);
  }

  @Override
  public void close() {
    solver.close();
  }
}
