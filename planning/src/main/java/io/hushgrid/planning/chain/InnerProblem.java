package io.hushgrid.planning.chain;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.planning.supply.Scale;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The cheapest supply for a mix of known points, with the switches held: a plan and an upper bound.
 *
 * <p>The mix is a unit flow over legs. The program starts from a few, and prices in the rest.
 */
final class InnerProblem implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Slack up to this, in the solver's units, is rounding. */
  private static final double NO_SLACK = 1e-8;

  private static final int MAX_PASSES = 500;

  /**
   * The best mix.
   *
   * @param priced Its solution; the plan is a true one only if the mix is feasible.
   * @param feasible Whether the supply can serve the mix itself, with no slack between them.
   * @param mix The routes and their weights.
   * @param tangents The tangents around it.
   */
  record Solution(Priced priced, boolean feasible, List<Route> mix, Tangents tangents) {}

  private final Solver solver = Solver.gainingColumns();
  private final SupplyModel supply;
  private final FleetBounds fleet;
  private final KnownPoints points;
  private final MPConstraint[] links;
  private final List<MPVariable> slacks = new ArrayList<>();
  private final Map<Integer, MPConstraint> junctions = new HashMap<>();
  private final Set<List<Integer>> present = new HashSet<>();
  private final List<Leg> legs = new ArrayList<>();
  private final List<MPVariable> flows = new ArrayList<>();

  InnerProblem(Grid grid, FleetBounds fleet, KnownPoints points, List<Route> inUse, Tangents seed) {
    this.fleet = fleet;
    this.points = points;
    supply = new SupplyModel(solver, grid, fleet, seed);
    links = new MPConstraint[fleet.periods()];
    for (int t = 0; t < links.length; t++) {
      double least = fleet.leastKw()[t] / supply.scale().kw();
      links[t] = solver.row(least, least);
      links[t].setCoefficient(supply.aggregate(t), 1);
      for (int sign : List.of(-1, 1)) {
        MPVariable slack = solver.variable(0, INFINITY, 0);
        links[t].setCoefficient(slack, sign);
        slacks.add(slack);
      }
    }
    add(points.start(inUse));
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
      double[] flow = flows.stream().mapToDouble(MPVariable::solutionValue).toArray();
      boolean feasible = slacks.stream().allMatch(slack -> slack.solutionValue() <= NO_SLACK);
      double tolerance = error.applyAsDouble(priced.value());
      double mixCost =
          IntStream.range(0, flow.length)
              .filter(i -> flow[i] != 0)
              .mapToDouble(i -> flow[i] * legs.get(i).cost(priced.prices()))
              .sum();
      boolean refined = supply.refine(tolerance);
      if ((!add(points.cheaperThan(mixCost - tolerance, priced.prices(), junctions.keySet()))
              && !refined)
          || pass == MAX_PASSES) {
        return new Solution(
            priced,
            feasible,
            Route.decompose(legs.subList(0, flow.length), flow),
            supply.tangentsNear(priced.plan()));
      }
    }
  }

  private boolean add(List<Leg> candidates) {
    int before = legs.size();
    for (Leg leg : candidates) {
      if (!present.add(leg.stops())) {
        continue;
      }
      MPVariable flow = solver.variable(0, INFINITY, 0);
      junction(leg.from()).setCoefficient(flow, 1);
      junction(leg.to()).setCoefficient(flow, -1);
      for (int t = 0; t < fleet.periods(); t++) {
        if (leg.aboveLeastKw()[t] != 0) {
          links[t].setCoefficient(flow, -leg.aboveLeastKw()[t] / supply.scale().kw());
        }
      }
      legs.add(leg);
      flows.add(flow);
    }
    return legs.size() > before;
  }

  /**
   * What leaves a junction, less what enters it. The sink's row follows from the others, so it is
   * free.
   */
  private MPConstraint junction(int node) {
    double net = node == Leg.SOURCE ? 1 : 0;
    return junctions.computeIfAbsent(
        node, unused -> node == Leg.SINK ? solver.row(-INFINITY, INFINITY) : solver.row(net, net));
  }

  @Override
  public void close() {
    solver.close();
  }
}
