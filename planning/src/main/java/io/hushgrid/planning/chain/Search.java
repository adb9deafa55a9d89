package io.hushgrid.planning.chain;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Supply;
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

  /** The part of the gap that each of the solver, the tangents and the unpriced legs may take. */
  private static final double ERROR = 0.125;

  /** A mix that is within this part of its distance to the bound steers as well as the best. */
  private static final double ROUGH_MIX = 1.0 / 20;

  /** A plan this near the bound will do for a run that is stopped early. */
  private static final Gap USABLE = new Gap(0.005);

  /** Where the search stands when it can go no further without another round. */
  sealed interface Standing {}

  /** No round would help, or none may be asked. */
  record Over(StopReason reason) implements Standing {}

  /** More points and cuts are needed around these solutions. */
  record Open(Priced outer, Priced inner) implements Standing {
    /** Whether it is cheapest under the cuts to let cars go short, which is their only own cost. */
    boolean goesShort() {
      return outer.plan().deviceCost() > 0;
    }
  }

  private final Grid grid;
  private final NodeFleets fleet;
  private final Mixer mixer;
  private final Gap gap;
  private final Master master;
  private double lowerBound = Double.NEGATIVE_INFINITY;
  private @Nullable Plan held;
  private double heldBound = Double.NEGATIVE_INFINITY;
  private InnerProblem.@Nullable Solution latestInner;
  private @Nullable Plan best;
  private Map<Integer, List<Route>> bestMix = Map.of();

  Search(Grid grid, NodeFleets fleet, Map<Integer, KnownPoints> points, CutPool pool, Gap gap) {
    this.grid = grid;
    this.fleet = fleet;
    this.mixer = new Mixer(grid, fleet, points);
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
    restoreMix();
    if (!master.hasBinaries()) {
      held = null;
    }
    Standing standing = search(timeLeft, record);
    if (master.hasBinaries() && !isUsable() && !standing.equals(new Over(StopReason.INFEASIBLE))) {
      serveLatestMix(timeLeft, record);
    }
    master.takeNewCuts().forEach(log);
    return standing;
  }

  /** After a restart the log holds the best plan but not its mix, so this finds one as good. */
  void restoreMix() {
    if (best != null && bestMix.isEmpty()) {
      InnerProblem.Solution inner = mix(best, best.cost());
      best = inner.feasible() ? inner.priced().plan() : null;
      bestMix = inner.feasible() ? inner.mix() : Map.of();
    }
  }

  private Standing search(Supplier<Duration> timeLeft, Consumer<CutEvent> record) {
    for (int solves = 0; solves < MAX_MASTER_SOLVES_A_ROUND; ) {
      if (held == null) {
        solves++;
        // With no usable plan in hand, most of the time must be left for the rounds that find one.
        Duration limit = timeLeft.get().dividedBy(isUsable() ? 1 : 4);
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
      if (open.isPresent() && !worthChoosingAgain(open.get(), solves > 0)) {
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
    latestInner = inner;
    offer(inner, record);
    return dismisses(outer.value())
        ? Optional.empty()
        : Optional.of(new Open(outer, inner.priced()));
  }

  private void offer(InnerProblem.Solution inner, Consumer<CutEvent> record) {
    Plan plan = inner.priced().plan();
    if (inner.feasible() && plan.cost() < upperBound()) {
      bestMix = inner.mix();
      record.accept(new PlanFound(plan));
    }
  }

  /**
   * The cheapest binaries leave so little room that no mix fits them until late. So this chooses
   * binaries that serve the mix which came nearest, or else runs every generator.
   */
  private void serveLatestMix(Supplier<Duration> timeLeft, Consumer<CutEvent> record) {
    Plan serving = null;
    if (latestInner != null) {
      if (latestInner.feasible()) {
        return;
      }
      try (Master dispatch = new Master(grid, latestInner.drawn(), new CutPool())) {
        Duration limit = Collections.max(List.of(timeLeft.get().dividedBy(4), LEAST_SOLVE));
        serving = dispatch.solve(USABLE.part(ERROR), limit).plan();
      }
    }

    Plan binaries = serving == null ? new Supply(grid, fleet).allRunning() : serving;
    double tooCheap = serving == null ? lowerBound : Double.POSITIVE_INFINITY;
    offer(mixer.copy().mix(binaries, null, tooCheap, USABLE.part(ERROR)::at), record);
  }

  private boolean isUsable() {
    return USABLE.closes(lowerBound, upperBound());
  }

  private InnerProblem.Solution mix(Plan binaries, double floor) {
    mixer.add(master.tangents());
    return mixer.mix(
        binaries,
        null,
        floor + gap.at(floor),
        value -> Math.max(ERROR * gap.at(value), ROUGH_MIX * (value - floor)));
  }

  /**
   * Whether the cuts have raised these binaries' cost by so much that others are likely to be
   * better. Binaries that serve only by letting cars go short are treated as those that do not
   * serve.
   *
   * @param fresh whether they were chosen since the last round
   */
  private boolean worthChoosingAgain(Open open, boolean fresh) {
    double risen = open.outer().value() - heldBound;
    if (open.goesShort() && master.hasBinaries()) {
      return !fresh || risen > gap.at(heldBound);
    }
    return !fresh
        && risen > gap.at(heldBound)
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

  Mixer mixer() {
    return mixer;
  }

  Master master() {
    return master;
  }

  @Override
  public void close() {
    master.close();
  }
}
