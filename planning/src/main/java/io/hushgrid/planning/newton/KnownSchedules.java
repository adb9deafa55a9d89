package io.hushgrid.planning.newton;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.supply.FleetLink;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The latest schedules that each node has answered with, and the cheapest plan in which each draws
 * a mix of its own.
 */
final class KnownSchedules {
  private final PricedProblem problem;
  private final Tuning.Programs tuning;
  private final double imbalancePrice;
  private final Deque<PricedRound> rounds = new ArrayDeque<>();

  /**
   * One schedule's weight, as a variable that is 1 for a step of one unit from the latest schedule.
   */
  private record Weight(PricePoint at, MPVariable variable, double distance) {}

  KnownSchedules(PricedProblem problem) {
    this.problem = problem;
    tuning = problem.tuning().programs();
    imbalancePrice = problem.supply().imbalancePrice();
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
  Optional<Proposal> cheapest(@Nullable Plan held, Gap error) {
    try (Solver solver = Solver.once()) {
      SupplyModel supply = new SupplyModel(solver, problem.grid(), problem.fleet(), new Tangents());
      supply.hold(held);
      Map<Integer, List<Weight>> weights = link(solver, supply);
      solver.shrinkObjective();
      while (solver.solveLinear()) {
        Plan plan = supply.plan();
        Map<Integer, Disaggregation> parts = new TreeMap<>();
        weights.forEach((node, own) -> parts.put(node, mixOf(node, own)));
        if (!supply.refine(error.at(plan.cost()))) {
          return Optional.of(new Proposal(plan, parts));
        }
      }
      return Optional.empty();
    }
  }

  /** A plan whose binaries serve some mix cheaply, as far as a short search finds one. */
  Optional<Plan> binaries(Duration limit) {
    try (Solver solver = Solver.mixedInteger()) {
      SupplyModel supply = new SupplyModel(solver, problem.grid(), problem.fleet(), new Tangents());
      supply.makeBinariesWhole();
      link(solver, supply);
      return solver.searchMixed(0, tuning.searchNodes(), limit)
          ? Optional.of(supply.plan())
          : Optional.empty();
    }
  }

  private Map<Integer, List<Weight>> link(Solver solver, SupplyModel supply) {
    Map<Integer, List<Weight>> weights = new TreeMap<>();
    problem.fleet().nodes().forEach(node -> weights.put(node, link(solver, supply, node)));
    return weights;
  }

  /** Late schedules are nearly alike, so the columns are their differences from the latest. */
  private List<Weight> link(Solver solver, SupplyModel supply, int node) {
    PricedTotal latest = rounds.getLast().at(node);
    // The cheapest mix lies right at a limit, where rounding alone would pay a steep penalty.
    boolean unpaid = imbalancePrice > tuning.steep() * rounds.getLast().steepestPrice();
    double spareKw = unpaid ? tuning.spareUnits() * problem.survey().unitsKw() : 0;
    double[] kw = Arrays.stream(latest.kw()).map(own -> own + spareKw).toArray();
    FleetLink link = new FleetLink(solver, supply, node, kw, latest.ownCost(), tuning.negligible());
    // Where a total has only one value, as on an island whose generators are off, no mix is exact.
    double price = imbalancePrice + 2 * rounds.getLast().steepestPrice();
    link.allowImbalance(problem.giveKw(), price);
    double[] origin = link.coordinates(latest.kw(), latest.ownCost());
    MPConstraint whole = solver.row(0, 1);
    List<Weight> weights = new ArrayList<>();
    for (PricedRound round : rounds) {
      double[] change = link.coordinates(round.at(node).kw(), round.at(node).ownCost());
      Arrays.setAll(change, t -> change[t] - origin[t]);
      double distance = Arrays.stream(change).map(Math::abs).max().orElseThrow();
      if (distance > tuning.leastDistance()) {
        MPVariable weight = solver.variable(0, distance, 0);
        whole.setCoefficient(weight, 1 / distance);
        link.add(
            weight,
            Arrays.stream(change)
                .map(own -> Math.abs(own) > tuning.negligible() ? own / distance : 0)
                .toArray());
        weights.add(new Weight(round.at(node).at(), weight, distance));
      }
    }
    return weights;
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
