package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.PricePoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the plans that cost as little as the relaxed search's best. It takes that search's
 * path up, holds the preference, and lets the smoothing fall far below it. The bound stays the
 * relaxed search's, and a plan that is not within the gap of it is never taken.
 *
 * <p>Where devices have rules it takes one such step, and only finds out whether there is room for
 * all of them to be early.
 */
final class TieSearch implements SearchPhase {

  private final PricedProblem problem;
  private final RelaxedSearch relaxed;
  private final Tuning.Ties tuning;
  private final List<PricedRound> unread = new ArrayList<>();
  private KnownSchedules schedules;
  private @Nullable PricePath path;

  /** Each node's total from before the preference was held. */
  private @Nullable Map<Integer, double[]> untied;

  private @Nullable Proposal best;
  private @Nullable Map<Integer, PricePoint> early;

  private double lastGap;
  private boolean isLatestBest;
  private int rounds;

  TieSearch(PricedProblem problem, RelaxedSearch relaxed) {
    this.problem = problem;
    this.relaxed = relaxed;
    tuning = problem.tuning().ties();
    schedules = new KnownSchedules(problem);
  }

  /** Whether prices are ones that only this phase asks. */
  static boolean asks(PricePoint at, Tuning tuning) {
    return at.preference() > tuning.steps().preference() * at.smoothing();
  }

  @Override
  public Trace.Standing standing() {
    return path == null
        ? relaxed.standing()
        : new Trace.Standing(
            "ties", path, relaxed.lowerBound(), best == null ? Double.NaN : best.cost());
  }

  void learn(PricedRound round) {
    rounds += asks(round.terms(), problem.tuning()) ? 1 : 0;
    unread.add(round);
  }

  @Override
  public Finding advance(Deadline deadline, Consumer<CutEvent> log) {
    Proposal found = relaxed.best().orElse(null);
    if (found == null) {
      relaxed.convex().path().judge();
      return Wants.RELAXED;
    }
    double wanted = relaxed.target().at(found.cost());
    double heldGap = heldGap(found);
    PricePath now = read(found);
    if (isOutOfRounds(deadline)) {
      return new Over(StopReason.GAP_CLOSED);
    }
    Map<Integer, double[]> from = untied;
    if (from == null && (!now.isCentred() || now.falls(heldGap))) {
      return new AtPrices(now.stepTowards(heldGap, 0));
    }
    if (from == null) {
      untied = totalsOf(now);
      lastGap = Math.min(now.smoothingGap() / tuning.mostWeight(), tuning.lastGap() * wanted);
      now.holdPreference();
      return new AtPrices(
          now.leap(problem.hasRules() ? 1 / tuning.mostWeight() : tuning.firstFall()));
    }
    return review(now, from);
  }

  private boolean isOutOfRounds(Deadline deadline) {
    boolean tooLate =
        rounds == 0 && !problem.hasRules() && deadline.rounds() > tuning.latestStart();
    return deadline.hasPassed()
        || tooLate
        || rounds >= tuning.mostRounds()
        || deadline.rounds() + problem.tuning().limits().closingRounds()
            > problem.tuning().limits().usualRounds();
  }

  /** What follows a round under the held preference. */
  private Finding review(PricePath now, Map<Integer, double[]> from) {
    boolean moves = movedFrom(from, totalsOf(now));
    if (problem.hasRules()) {
      early = moves && now.isCentred() ? now.current().prices() : null;
      return new Over(StopReason.GAP_CLOSED);
    }

    boolean deep = now.smoothingGap() < problem.tuning().steps().worthFalling() * lastGap;

    if ((!moves && now.isNear()) || (deep && now.isCentred() && isLatestBest)) {
      return new Over(StopReason.GAP_CLOSED);
    }
    lastGap /= deep && now.isBalanced() ? 4 : 1;
    return new AtPrices(now.stepTowards(lastGap, 0));
  }

  /** The gap at which the preference is held. */
  private double heldGap(Proposal found) {
    return new Gap(tuning.gap() * Math.sqrt(relaxed.target().fraction())).at(found.cost());
  }

  /** Takes in the rounds so far, and keeps their plan if it costs no more than the gap allows. */
  private PricePath read(Proposal found) {
    if (path == null) {
      PricePath before = relaxed.convex().path();
      path = new PricePath(problem, relaxed.bestBinaries(), before.scale());
      path.takeUp(before, heldGap(found));
    }
    for (PricedRound round : unread) {
      if (round.smoothing() < path.current().smoothing()) {
        schedules = new KnownSchedules(problem);
      }
      schedules.add(round);
      if (untied == null && asks(round.terms(), problem.tuning())) {
        path.judge();
        untied = totalsOf(path);
        lastGap = path.smoothingGap() / tuning.mostWeight();
        path.learn(round);
        path.holdPreference();
      } else {
        path.learn(round);
      }
    }
    if (!unread.isEmpty() && untied != null && !problem.hasRules()) {
      double mostCost =
          Math.max(found.cost(), relaxed.lowerBound() + relaxed.target().at(found.cost()));
      Optional<Proposal> tied = cheapest().filter(plan -> plan.cost() <= mostCost);
      tied.ifPresent(plan -> best = plan);
      isLatestBest = tied.isPresent();
    }
    unread.clear();
    path.judge();
    return path;
  }

  private Optional<Proposal> cheapest() {
    try {
      return schedules.cheapest(
          relaxed.bestBinaries(), relaxed.target().part(problem.tuning().gaps().solver()));
    } catch (SolverException e) {
      Trace.LOG.warn("No new plan in this round. The last holds, and new schedules will follow", e);
      return Optional.empty();
    }
  }

  private Map<Integer, double[]> totalsOf(PricePath at) {
    return problem.fleet().nodes().stream().collect(Collectors.toMap(node -> node, at::balancedKw));
  }

  /** Whether the preferences have moved enough of the fleet's energy to be worth their rounds. */
  private boolean movedFrom(Map<Integer, double[]> from, Map<Integer, double[]> to) {
    double moved = 0;
    double all = 0;
    for (int node : problem.fleet().nodes()) {
      double[] beforeKw = requireNonNull(from.get(node));
      for (int t = 0; t < beforeKw.length; t++) {
        moved += Math.abs(requireNonNull(to.get(node))[t] - beforeKw[t]);
        all += Math.abs(beforeKw[t]);
      }
    }

    return moved > tuning.leastMove() * all;
  }

  /** The plan that has heard most of the preferences. */
  Optional<Proposal> best() {
    relaxed.best().ifPresent(this::read);
    return Optional.ofNullable(best);
  }

  /** Prices under which every device is early, if the supply can serve that at no more cost. */
  Optional<Map<Integer, PricePoint>> early() {
    return Optional.ofNullable(early);
  }
}
