package io.hushgrid.planning.newton;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Scale;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Grid;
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
  private static final int KEPT = 12;
  private static final double LEAST_WEIGHT = 1e-10;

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

  void add(PricedRound round) {
    rounds.addLast(round);
    if (rounds.size() > KEPT) {
      rounds.removeFirst();
    }
  }

  /**
   * The best mix; nothing if the supply can serve none.
   *
   * @param held the plan whose switches to hold; null to relax them
   * @param error how far the quadratic cost may be understated
   */
  Optional<Mixed> cheapest(Grid grid, NodeFleets fleet, @Nullable Plan held, Gap error) {
    try (Solver solver = Solver.once()) {
      SupplyModel supply = new SupplyModel(solver, grid, fleet, new Tangents());
      supply.hold(held);
      Map<Integer, List<Weight>> weights = new TreeMap<>();
      fleet.nodes().forEach(node -> weights.put(node, link(solver, supply, node)));
      while (solver.solveLinear()) {
        Plan plan = supply.plan();
        Map<Integer, Disaggregation> parts = new TreeMap<>();
        weights.forEach((node, own) -> parts.put(node, mixOf(node, own)));
        if (!supply.refine(error.at(supply.value()))) {
          return Optional.of(new Mixed(plan, parts));
        }
      }
      return Optional.empty();
    } catch (SolverException e) {
      // The next round's schedules give another program.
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
      if (distance > 1e-8) {
        MPVariable weight = solver.variable(0, distance, 0);
        whole.setCoefficient(weight, 1 / distance);
        IntStream.rangeClosed(0, periods)
            .filter(t -> Math.abs(other[t] - origin[t]) > 1e-10)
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
    List<Long> shares = new ArrayList<>();
    long left = Mix.WHOLE_WEIGHT;
    for (Weight weight : weights) {
      double share = weight.variable.solutionValue() / weight.distance;
      if (share > LEAST_WEIGHT && left > 0) {
        points.add(weight.at);
        shares.add(Math.min(left, Math.round(share * Mix.WHOLE_WEIGHT)));
        left -= shares.get(shares.size() - 1);
      }
    }
    if (left > 0) {
      points.add(rounds.getLast().at(node).at());
      shares.add(left);
    }
    return new PriceMix(points, shares.stream().mapToLong(Long::longValue).toArray());
  }
}
