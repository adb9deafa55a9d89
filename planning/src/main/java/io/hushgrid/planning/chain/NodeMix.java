package io.hushgrid.planning.chain;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetLimits;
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
  private final Scale scale;
  private final KnownPoints points;
  private final double[] leastKw;
  private final MPConstraint[] links;
  private final Set<Integer> junctions = new HashSet<>(List.of(Leg.SOURCE, Leg.SINK));
  private final Map<Integer, MPConstraint> balances = new HashMap<>();
  private final Set<List<Integer>> present = new HashSet<>();
  private final List<Leg> legs = new ArrayList<>();
  private final List<MPVariable> flows = new ArrayList<>();
  private double[] solved = {};

  /** What one more kW of this mix would add to the last solution's objective, in each period. */
  private double[] prices = {};

  NodeMix(Solver solver, SupplyModel supply, int node, FleetLimits fleet, KnownPoints points) {
    this.solver = solver;
    this.points = points;
    scale = supply.scale();
    leastKw = fleet.leastKw();
    links = new MPConstraint[fleet.periods()];
    for (int t = 0; t < links.length; t++) {
      double least = fleet.leastKw()[t] / scale.kw();
      links[t] = solver.row(least, least);
      links[t].setCoefficient(supply.aggregate(node, t), 1);
      for (int sign : List.of(-1, 1)) {
        MPVariable slack = solver.variable(0, INFINITY, 0);
        links[t].setCoefficient(slack, sign);
        slacks.add(slack);
      }
    }
  }

  /** Adds the routes in use and the latest sum's. A junction is wherever they part or meet. */
  void startFrom(List<Route> inUse) {
    List<List<Integer>> routes =
        Stream.concat(inUse.stream().map(Route::stops), points.latest().stream()).toList();
    Map<Integer, Integer> before = new HashMap<>();
    Map<Integer, Integer> after = new HashMap<>();
    for (List<Integer> stops : routes) {
      for (int i = 1; i < stops.size(); i++) {
        Integer from = stops.get(i - 1);
        Integer to = stops.get(i);
        if (!after.computeIfAbsent(from, unused -> to).equals(to)) {
          junctions.add(from);
        }
        if (!before.computeIfAbsent(to, unused -> from).equals(from)) {
          junctions.add(to);
        }
      }
    }
    add(routes);
  }

  /** Notes the last solution, which is gone once the program changes. */
  void read() {
    solved = flows.stream().mapToDouble(MPVariable::solutionValue).toArray();
    prices =
        Stream.of(links)
            .mapToDouble(link -> link.dualValue() * scale.money() / scale.kw())
            .toArray();
  }

  /**
   * Adds the legs of routes that are cheaper than that solution by more than the tolerance, and
   * says whether there were any.
   */
  boolean priceIn(double tolerance) {
    double mixCost =
        IntStream.range(0, solved.length)
            .filter(i -> solved[i] != 0)
            .mapToDouble(i -> solved[i] * legs.get(i).cost(prices))
            .sum();
    return add(points.cheaperThan(mixCost - tolerance, prices));
  }

  /**
   * The total that the last solution's routes draw, which differs from the supply's by the slack.
   */
  double[] drawnKw() {
    double[] kw = leastKw.clone();
    for (int i = 0; i < solved.length; i++) {
      for (int t = 0; t < kw.length && solved[i] != 0; t++) {
        kw[t] += solved[i] * legs.get(i).aboveLeastKw()[t];
      }
    }
    return kw;
  }

  List<Route> routes() {
    return Route.decompose(legs.subList(0, solved.length), solved);
  }

  private boolean add(List<List<Integer>> routes) {
    List<Leg> fresh =
        routes.stream()
            .flatMap(stops -> points.legs(stops, junctions).stream())
            .filter(leg -> present.add(leg.stops()))
            .toList();
    for (Leg leg : fresh) {
      MPVariable flow = solver.variable(0, INFINITY, 0);
      balance(leg.from()).setCoefficient(flow, 1);
      balance(leg.to()).setCoefficient(flow, -1);
      for (int t = 0; t < links.length; t++) {
        if (leg.aboveLeastKw()[t] != 0) {
          links[t].setCoefficient(flow, -leg.aboveLeastKw()[t] / scale.kw());
        }
      }
      legs.add(leg);
      flows.add(flow);
    }
    return !fresh.isEmpty();
  }

  /**
   * What leaves a junction, less what enters it. The sink's row follows from the others, so it is
   * free.
   */
  private MPConstraint balance(int stop) {
    double net = stop == Leg.SOURCE ? 1 : 0;
    return balances.computeIfAbsent(
        stop, unused -> stop == Leg.SINK ? solver.row(-INFINITY, INFINITY) : solver.row(net, net));
  }
}
