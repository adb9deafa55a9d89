package io.hushgrid.planning.chain;

import static java.util.Objects.requireNonNull;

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
 * The cheapest supply for a mix of known points, with the binaries held: a plan and an upper bound.
 */
final class InnerProblem implements AutoCloseable {

  /** Slack up to this, in the solver's units, is rounding. */
  private static final double NO_SLACK = 1e-8;

  private static final int MAX_PASSES = 500;
  private static final int PREFERRING_PASSES = 20;

  /** The weight of drawing last, or of feeding in. Spilling weighs 1. */
  private static final double DISLIKE = 0.5;

  private static final double PREFERRING_ERROR = 1e-3;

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
  private final NodeFleets fleet;
  private final Map<Integer, NodeMix> nodes = new TreeMap<>();
  private final List<MPVariable> slacks;

  InnerProblem(
      Grid grid,
      NodeFleets fleet,
      Map<Integer, KnownPoints> points,
      Map<Integer, List<Route>> inUse,
      Tangents seed) {
    supply = new SupplyModel(solver, grid, fleet, seed);
    this.fleet = fleet;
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
    priceSlack(penalty);
    return improve(error, MAX_PASSES);
  }

  private void priceSlack(double penalty) {
    slacks.forEach(
        slack -> solver.model().objective().setCoefficient(slack, penalty * Scale.STEEPEST_PRICE));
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
      boolean changed = supply.refine(tolerance);
      for (NodeMix node : nodes.values()) {
        changed |= node.priceIn(tolerance / nodes.size());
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
  Solution preferred() {
    int periods = fleet.total().periods();
    boolean feedsIn = Arrays.stream(fleet.total().leastKw()).anyMatch(kw -> kw < 0);
    supply.prefer(
        IntStream.range(0, periods)
            .mapToDouble(t -> feedsIn ? 0 : DISLIKE * t / periods)
            .toArray());
    slacks.forEach(slack -> slack.setUb(NO_SLACK));
    priceSlack(1);
    for (int node : feedsIn ? fleet.nodes() : Set.<Integer>of()) {
      for (int t = 0; t < periods; t++) {
        MPConstraint fedIn = solver.row(0, Double.POSITIVE_INFINITY);
        fedIn.setCoefficient(supply.aggregate(node, t), 1);
        fedIn.setCoefficient(solver.variable(0, Double.POSITIVE_INFINITY, DISLIKE), 1);
      }
    }
    return improve(
        value -> PREFERRING_ERROR * Math.max(supply.scale().money(), Math.abs(value)),
        PREFERRING_PASSES);
  }

  @Override
  public void close() {
    solver.close();
  }
}
