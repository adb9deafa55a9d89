package io.hushgrid.planning.newton;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.supply.Scale;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The latest schedules that each node has answered with, and the cheapest plan in which each draws
 * a mix of its own.
 */
final class KnownSchedules {
  private final PricedProblem problem;
  private final Tuning.Programs tuning;
  private final Deque<PricedRound> rounds = new ArrayDeque<>();

  /**
   * A plan, and how each node's agents find their parts.
   *
   * @param plan The plan.
   * @param parts Each node's mix.
   */
  record Mixed(Plan plan, Map<Integer, Disaggregation> parts) {}

  /**
   * One schedule's weight, as a variable that is 1 for a step of one unit from the latest schedule.
   */
  private record Weight(PricePoint at, MPVariable variable, double distance) {}

  KnownSchedules(PricedProblem problem) {
    this.problem = problem;
    tuning = problem.tuning().programs();
  }

  void add(PricedRound round) {
    rounds.addLast(round);
    if (rounds.size() > tuning.keptSchedules()) {
      rounds.removeFirst();
    }
  }

  /**
   * The best mix; nothing if the supply can serve none.
   *
   * @param held the plan whose binaries to hold; null to relax them
   * @param error how far the quadratic cost may be understated
   * @throws SolverException if the solver can say neither
   */
  Optional<Mixed> cheapest(@Nullable Plan held, Gap error) {
    try (Solver solver = Solver.once()) {
      SupplyModel supply = new SupplyModel(solver, problem.grid(), problem.fleet(), new Tangents());
      supply.hold(held);
      Map<Integer, List<Weight>> weights = new TreeMap<>();
      problem.fleet().nodes().forEach(node -> weights.put(node, link(solver, supply, node)));
      while (solver.solveLinear()) {
        Plan plan = supply.plan();
        Map<Integer, Disaggregation> parts = new TreeMap<>();
        weights.forEach((node, own) -> parts.put(node, mixOf(node, own)));
        if (!supply.refine(error.at(supply.value()))) {
          return Optional.of(new Mixed(plan, parts));
        }
      }
      return Optional.empty();
    }
  }

  /** Late schedules are nearly alike, so the columns are their differences from the latest. */
  private List<Weight> link(Solver solver, SupplyModel supply, int node) {
    PricedTotal latest = rounds.getLast().at(node);
    Scale scale = supply.scale();
    int periods = latest.kw().length;
    MPConstraint[] rows = new MPConstraint[periods + 1];
    double[] origin = coordinates(latest, scale);
    for (int t = 0; t <= periods; t++) {
      rows[t] = solver.row(origin[t], origin[t]);
      rows[t].setCoefficient(t < periods ? supply.aggregate(node, t) : supply.ownCost(node), 1);
    }
    supply.ownCost(node).setLb(Double.NEGATIVE_INFINITY);
    MPConstraint whole = solver.row(0, 1);
    List<Weight> weights = new ArrayList<>();
    for (PricedRound round : rounds) {
      double[] other = coordinates(round.at(node), scale);
      double distance =
          IntStream.rangeClosed(0, periods)
              .mapToDouble(t -> Math.abs(other[t] - origin[t]))
              .max()
              .orElseThrow();
      if (distance > tuning.leastDistance()) {
        MPVariable weight = solver.variable(0, distance, 0);
        whole.setCoefficient(weight, 1 / distance);
        IntStream.rangeClosed(0, periods)
            .filter(t -> Math.abs(other[t] - origin[t]) > tuning.negligible())
            .forEach(t -> rows[t].setCoefficient(weight, (origin[t] - other[t]) / distance));
        weights.add(new Weight(round.at(node).at(), weight, distance));
      }
    }
    return weights;
  }

  private static double[] coordinates(PricedTotal total, Scale scale) {
    return DoubleStream.concat(
            Arrays.stream(total.kw()).map(kw -> kw / scale.kw()),
            DoubleStream.of(total.ownCost() / scale.money()))
        .toArray();
  }

  private PriceMix mixOf(int node, List<Weight> weights) {
    List<PricePoint> points = new ArrayList<>();
    List<Long> units = new ArrayList<>();
    long left = Mix.WHOLE_WEIGHT;
    for (Weight weight : weights) {
      double fraction = weight.variable.solutionValue() / weight.distance;
      if (fraction > tuning.negligible() && left > 0) {
        points.add(weight.at);
        units.add(Math.min(left, Math.round(fraction * Mix.WHOLE_WEIGHT)));
        left -= units.get(units.size() - 1);
      }
    }
    if (left > 0) {
      points.add(rounds.getLast().at(node).at());
      units.add(left);
    }
    return new PriceMix(points, units.stream().mapToLong(Long::longValue).toArray());
  }
}
