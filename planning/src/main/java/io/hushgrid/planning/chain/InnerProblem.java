package io.hushgrid.planning.chain;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Scale;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The cheapest supply for a mix of known points, with the switches held: a plan and an upper bound.
 */
final class InnerProblem implements AutoCloseable {

  /** Slack up to this, in the solver's units, is rounding. */
  private static final double NO_SLACK = 1e-8;

  private static final int MAX_PASSES = 500;
  private static final int PREFERRING_PASSES = 20;

  /**
   * The best mix.
   *
   * @param priced Its solution; the plan is a true one only if the mix is feasible.
   * @param feasible Whether the supply can serve the mix itself, with no slack between them.
   * @param mix The routes and their weights at each node.
   * @param tangents The tangents around it.
   */
  record Solution(
      Priced priced, boolean feasible, Map<Integer, List<Route>> mix, Tangents tangents) {}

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
    points.forEach(
        (node, known) ->
            nodes.put(
                node,
                new NodeMix(
                    solver,
                    supply,
                    node,
                    fleet.at(node),
                    known,
                    inUse.getOrDefault(node, List.of()))));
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
    return improve(error, MAX_PASSES);
  }

  private Solution improve(DoubleUnaryOperator error, int passes) {
    for (int pass = 1; ; pass++) {
      if (!solver.solveLinear()) {
        throw new SolverException("the inner problem has no solution despite its slack");
      }
      Priced priced = new Priced(supply.value(), supply.plan(), supply.prices());
      nodes.values().forEach(NodeMix::read);
      boolean feasible = slacks.stream().allMatch(slack -> slack.solutionValue() <= NO_SLACK);
      double tolerance = error.applyAsDouble(priced.value());
      List<double[]> prices =
          nodes.values().stream().map(node -> node.prices(supply.scale())).toList();
      boolean changed = supply.refine(tolerance);
      int next = 0;
      for (NodeMix node : nodes.values()) {
        changed |= node.priceIn(prices.get(next++), tolerance / nodes.size());
      }
      if (!changed || pass == passes) {
        Map<Integer, List<Route>> mix = new TreeMap<>();
        nodes.forEach((node, own) -> mix.put(node, own.routes()));
        return new Solution(priced, feasible, mix, supply.tangentsNear(priced.plan()));
      }
    }
  }

  /**
   * Among the mixes that cost no more than the last solution, finds one that spills least and draws
   * earliest. Sums cannot tell cars from batteries, which would only cycle more, so a fleet that
   * can feed in is moved as little as possible instead.
   */
  Solution preferred(NodeFleets fleet) {
    int periods = fleet.total().periods();
    boolean feedsIn = Arrays.stream(fleet.total().leastKw()).anyMatch(kw -> kw < 0);
    supply.prefer(
        IntStream.range(0, periods).mapToDouble(t -> feedsIn ? 0 : 0.5 * t / periods).toArray());
    slacks.forEach(
        slack -> {
          slack.setUb(NO_SLACK);
          solver.model().objective().setCoefficient(slack, Scale.STEEPEST_PRICE);
        });
    for (int node : feedsIn ? fleet.nodes() : Set.<Integer>of()) {
      for (int t = 0; t < periods; t++) {
        MPConstraint fedIn = solver.row(0, Double.POSITIVE_INFINITY);
        fedIn.setCoefficient(supply.aggregate(node, t), 1);
        fedIn.setCoefficient(solver.variable(0, Double.POSITIVE_INFINITY, 0.5), 1);
      }
    }
    return improve(
        value -> 1e-3 * Math.max(supply.scale().money(), Math.abs(value)), PREFERRING_PASSES);
  }

  @Override
  public void close() {
    solver.close();
  }
}
