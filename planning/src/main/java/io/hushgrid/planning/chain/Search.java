package io.hushgrid.planning.chain;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Closes the bounds on one grid's cost as far as the known points and cuts allow.
 *
 * <p>It holds the binaries of the last master solution while an outer problem, under the cuts, and
 * an inner one, over mixes, close in on their cost. Then it lets the master problem choose again.
 */
final class Search implements AutoCloseable {
  private static final Duration LEAST_SOLVE = Duration.ofSeconds(1);
  private static final int MAX_MASTER_SOLVES_A_ROUND = 200;

  /** The price of slack, as a multiple of the steepest price. It rises while it is too low. */
  private static final double FIRST_PENALTY = 4;

  private static final double PENALTY_RISE = 16;
  private static final double LAST_PENALTY = 1e7;

  /** The part of the gap that each of the solver, the tangents and the unpriced legs may take. */
  private static final double ERROR = 0.125;

  /** The part of the gap that breaking ties may cost. */
  private static final double TIES = 0.25;

  /** A mix that is within this part of its distance to the bound steers as well as the best. */
  private static final double ROUGH_MIX = 1.0 / 20;

  /** Where the search stands when it can go no further without another round. */
  sealed interface Standing {}

  /** No round would help, or none may be asked. */
  record Over(StopReason reason) implements Standing {}

  /** More points and cuts are needed around these solutions. */
  record Open(Priced outer, Priced inner) implements Standing {}

  private final Grid grid;
  private final NodeFleets fleet;
  private final Map<Integer, KnownPoints> points;
  private final Gap gap;
  private final Master master;
  private double lowerBound = Double.NEGATIVE_INFINITY;
  private @Nullable Plan held;
  private double heldBound = Double.NEGATIVE_INFINITY;
  private @Nullable Plan best;
  private Map<Integer, List<Route>> bestMix = Map.of();
  private Map<Integer, List<Route>> inUse = Map.of();
  private Tangents tangents = new Tangents();
  private double penalty = FIRST_PENALTY;

  Search(Grid grid, NodeFleets fleet, Map<Integer, KnownPoints> points, CutPool pool, Gap gap) {
    this.grid = grid;
    this.fleet = fleet;
    this.points = points;
    this.gap = gap;
    this.master = new Master(grid, fleet, pool);
  }

  void recall(CutEvent event) {
    if (event instanceof CutsAdded added) {
      master.recall(added);
    } else if (event instanceof PlanFound found) {
      best = found.plan();
    } else if (event instanceof MasterSolved solved) {
      held = solved.plan();
      heldBound = Objects.requireNonNullElse(solved.lowerBound(), lowerBound);
      lowerBound = Math.max(lowerBound, heldBound);
    }
  }

  Standing advance(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    Consumer<CutEvent> record =
        event -> {
          master.takeNewCuts().forEach(log);
          recall(event);
          log.accept(event);
        };
    if (best != null && bestMix.isEmpty()) {
      // The log holds the best plan but not its mix, so find one that is as good.
      InnerProblem.Solution inner = mix(best, best.cost());
      best = inner.feasible() ? inner.priced().plan() : null;
      bestMix = inner.feasible() ? inner.mix() : Map.of();
    }
    if (!master.hasBinaries()) {
      held = null;
    }
    Standing standing = search(timeLeft, record);
    master.takeNewCuts().forEach(log);
    return standing;
  }

  private Standing search(Supplier<Duration> timeLeft, Consumer<CutEvent> record) {
    for (int solves = 0; solves < MAX_MASTER_SOLVES_A_ROUND; ) {
      if (held == null) {
        solves++;
        // With no plan in hand, most of the time must be left for the rounds that find one.
        Duration limit = timeLeft.get().dividedBy(best == null ? 4 : 1);
        MasterSolved solved =
            master.solve(gap.part(ERROR), Collections.max(List.of(limit, LEAST_SOLVE)));
        record.accept(solved);
        if (solved.infeasible()) {
          return new Over(StopReason.INFEASIBLE);
        }
      }
      Optional<Open> open = held == null || isClosed() ? Optional.empty() : narrow(held, record);
      if (isClosed()) {
        return new Over(StopReason.GAP_CLOSED);
      }
      if (timeLeft.get().toMillis() <= 0) {
        return new Over(StopReason.TIME_LIMIT);
      }
      if (open.isPresent() && (solves > 0 || !worthChoosingAgain(open.get()))) {
        return open.get();
      }
      held = null;
    }
    // The solvers can tell the bounds apart no better.
    return new Over(StopReason.STALLED);
  }

  /**
   * Solves the outer and inner problems, and returns nothing once these binaries can hold no better
   * plan.
   */
  private Optional<Open> narrow(Plan binaries, Consumer<CutEvent> record) {
    Priced outer = master.solveLinear(binaries, gap.part(ERROR)).orElse(null);
    if (outer == null || dismisses(outer.value())) {
      return Optional.empty();
    }
    InnerProblem.Solution inner = mix(binaries, outer.value());
    Plan plan = inner.priced().plan();
    if (inner.feasible() && plan.cost() < upperBound()) {
      bestMix = inner.mix();
      record.accept(new PlanFound(plan));
    }
    return dismisses(outer.value())
        ? Optional.empty()
        : Optional.of(new Open(outer, inner.priced()));
  }

  private InnerProblem.Solution mix(Plan binaries, double floor) {
    try (InnerProblem problem =
        new InnerProblem(grid, fleet, points, inUse, tangents.addAll(master.tangents()))) {
      DoubleUnaryOperator error =
          value -> Math.max(ERROR * gap.at(value), ROUGH_MIX * (value - floor));
      InnerProblem.Solution inner = problem.solve(binaries, penalty, error);
      // Slack that makes a mix look as cheap as the bound is priced too low.
      while (!inner.feasible()
          && inner.priced().value() <= floor + gap.at(floor)
          && penalty < LAST_PENALTY) {
        penalty *= PENALTY_RISE;
        inner = problem.solve(binaries, penalty, error);
      }
      inUse = inner.mix();
      tangents = inner.tangents();
      return inner;
    }
  }

  /**
   * Exchanges the best plan for one of the same cost that people would rather have. A quadratic
   * cost leaves no such choice.
   */
  void prefer() {
    if (best == null || Grids.connectionOf(grid).quadraticCost() > 0) {
      return;
    }
    try (InnerProblem problem = new InnerProblem(grid, fleet, points, bestMix, tangents)) {
      InnerProblem.Solution same = problem.solve(best, penalty, value -> Double.POSITIVE_INFINITY);
      InnerProblem.Solution preferred = same.feasible() ? problem.preferred() : same;
      double cost = preferred.priced().plan().cost();
      if (preferred.feasible()
          && gap.part(TIES).closes(best.cost(), cost)
          && gap.closes(lowerBound, cost)) {
        best = preferred.priced().plan();
        bestMix = preferred.mix();
      }
    } catch (SolverException e) {
      // The best plan stands.
    }
  }

  /**
   * Whether the cuts have raised these binaries' cost by so much that others are likely to be
   * better.
   */
  private boolean worthChoosingAgain(Open open) {
    double risen = open.outer().value() - heldBound;
    return risen > gap.at(heldBound)
        && risen > Math.min(open.inner().value(), upperBound()) - open.outer().value();
  }

  /** Half of the gap is left for the master problem's own error when it comes to confirm this. */
  private boolean dismisses(double bound) {
    return gap.part(0.5).closes(bound, upperBound());
  }

  private boolean isClosed() {
    return gap.closes(lowerBound, upperBound());
  }

  double lowerBound() {
    return lowerBound;
  }

  private double upperBound() {
    return best == null ? Double.POSITIVE_INFINITY : best.cost();
  }

  Optional<Plan> best() {
    return Optional.ofNullable(best);
  }

  Map<Integer, List<Route>> bestMix() {
    return bestMix;
  }

  Map<Integer, List<Route>> inUse() {
    return inUse;
  }

  Master master() {
    return master;
  }

  @Override
  public void close() {
    master.close();
  }
}
