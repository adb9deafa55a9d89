package io.hushgrid.planning.chain;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.planning.supply.Scale;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SupplyModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One node's part of the inner problem: a unit flow over legs, which starts from a few and prices
 * in the rest.
 */
final class NodeMix {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  final List<MPVariable> slacks = new ArrayList<>();
  private final Solver solver;
  private final double unitKw;
  private final KnownPoints points;
  private final MPConstraint[] links;
  private final Map<Integer, MPConstraint> junctions = new HashMap<>();
  private final Set<List<Integer>> present = new HashSet<>();
  private final List<Leg> legs = new ArrayList<>();
  private final List<MPVariable> flows = new ArrayList<>();
  private double[] solved = {};

  NodeMix(
      Solver solver,
      SupplyModel supply,
      int node,
      FleetBounds fleet,
      KnownPoints points,
      List<Route> inUse) {
    this.solver = solver;
    this.points = points;
    unitKw = supply.scale().kw();
    links = new MPConstraint[fleet.periods()];
    for (int t = 0; t < links.length; t++) {
      double least = fleet.leastKw()[t] / unitKw;
      links[t] = solver.row(least, least);
      links[t].setCoefficient(supply.aggregate(node, t), 1);
      for (int sign : List.of(-1, 1)) {
        MPVariable slack = solver.variable(0, INFINITY, 0);
        links[t].setCoefficient(slack, sign);
        slacks.add(slack);
      }
    }
    add(points.start(inUse));
  }

  /** What one more kW of this mix would add to the last solution's objective, in each period. */
  double[] prices(Scale scale) {
    return Stream.of(links)
        .mapToDouble(link -> link.dualValue() * scale.money() / scale.kw())
        .toArray();
  }

  /** Notes the last solution, which is gone once the program changes. */
  void read() {
    solved = flows.stream().mapToDouble(MPVariable::solutionValue).toArray();
  }

  /**
   * Adds the legs of routes that are cheaper than that solution by more than the tolerance, and
   * says whether there were any.
   */
  boolean priceIn(double[] prices, double tolerance) {
    double mixCost =
        IntStream.range(0, solved.length)
            .filter(i -> solved[i] != 0)
            .mapToDouble(i -> solved[i] * legs.get(i).cost(prices))
            .sum();
    return add(points.cheaperThan(mixCost - tolerance, prices, junctions.keySet()));
  }

  List<Route> routes() {
    return Route.decompose(legs.subList(0, solved.length), solved);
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
      for (int t = 0; t < links.length; t++) {
        if (leg.aboveLeastKw()[t] != 0) {
          links[t].setCoefficient(flow, -leg.aboveLeastKw()[t] / unitKw);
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
  private MPConstraint junction(int stop) {
    double net = stop == Leg.SOURCE ? 1 : 0;
    return junctions.computeIfAbsent(
        stop, unused -> stop == Leg.SINK ? solver.row(-INFINITY, INFINITY) : solver.row(net, net));
  }
}
