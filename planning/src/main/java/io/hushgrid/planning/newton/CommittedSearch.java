package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The search for the cheapest plan within the patterns that one or more waves have committed to.
 */
final class CommittedSearch implements SearchPhase {
  private final RelaxedSearch relaxed;
  private final Gap gap;
  private final DoubleSupplier costInHand;
  private final boolean few;
  private final boolean hasRules;
  private final Patterns patterns;
  private final Tuning tuning;
  private final ConvexSearch convex;

  /** How far the patterns are settled. */
  enum Patterns {
    /** Another wave is to commit, so no plan can be followed yet. */
    FIRST_WAVE,
    /** Every device has one, and candidates can mend them. */
    MOVABLE,
    /** Candidates have had their turn. */
    MOVED,
    /** Every device has one, and keeps it. */
    FIXED
  }

  /**
   * A search that has not begun.
   *
   * @param held the plan whose binaries to hold; null if there are none
   * @param costInHand that of a plan within these patterns, which it has to beat; infinite for none
   */
  CommittedSearch(
      PricedProblem problem,
      RelaxedSearch relaxed,
      Gap gap,
      Patterns patterns,
      @Nullable Plan held,
      DoubleSupplier costInHand) {
    this.costInHand = costInHand;
    this.relaxed = relaxed;
    this.gap = gap;
    few = problem.survey().size().agents() <= problem.tuning().moves().rounds().impatientAgents();
    this.patterns = patterns;
    hasRules = problem.hasRules();
    tuning = problem.tuning();
    // Its cuts hold only for these patterns, so they have a pool of their own and are never logged.
    convex = new ConvexSearch(problem, new CutPool(), held);
    convex.fallBackOn(relaxed.convex());
  }

  @Override
  public Trace.Standing standing() {
    return convex.standing(patterns == Patterns.FIRST_WAVE ? "first wave" : "last wave");
  }

  ConvexSearch convex() {
    return convex;
  }

  boolean isMovable() {
    return patterns == Patterns.MOVABLE;
  }

  private Gap aim() {
    Tuning.Gaps gaps = tuning.gaps();
    if (patterns == Patterns.FIRST_WAVE) {
      return gaps.betweenWaves();
    }
    double costOfPatterns =
        (convex.bound() - relaxed.lowerBound()) / Math.max(1, Math.abs(convex.bound()));
    return new Gap(
        Math.max(
            gap.fraction() * gaps.withRules(),
            Math.min(gaps.withinPatterns().fraction(), costOfPatterns * gaps.ofPatterns())));
  }

  /** The best plan within its patterns. After a restart it has yet to be solved for. */
  Optional<Proposal> best() {
    if (convex.best().isEmpty()) {
      convex.improve(convex.held(), gap.part(tuning.gaps().solver()));
    }
    return convex.best();
  }

  @Override
  public Finding advance(Deadline deadline, Consumer<CutEvent> log) {
    Gap error = gap.part(tuning.gaps().solver());
    convex.solveBound(error);
    if (convex.improve(convex.held(), error) && patterns != Patterns.FIRST_WAVE) {
      log.accept(new PlanFound(convex.best().orElseThrow().plan()));
    }
    double cost = Math.min(convex.upperBound(), costInHand.getAsDouble());
    boolean none = !Double.isFinite(cost);

    if (patterns == Patterns.MOVABLE && needsMoves()) {
      return new Over(none ? StopReason.NO_PATTERNS : StopReason.BEST_WITHIN_PATTERNS);
    }
    int roundsLeft =
        tuning.limits().usualRounds() - tuning.limits().closingRounds() - deadline.rounds();
    return none ? withNoPlan(roundsLeft) : withPlan(cost, roundsLeft, deadline);
  }

  private Finding withNoPlan(int roundsLeft) {
    boolean hopeless = patterns == Patterns.MOVED && roundsLeft <= 0 && !convex.path().isNear();
    boolean leftToMoves =
        patterns == Patterns.MOVABLE && roundsLeft <= tuning.moves().rounds().fewest();
    return hopeless || leftToMoves || convex.isUnservable() || convex.seemsEmpty()
        ? new Over(StopReason.NO_PATTERNS)
        : convex.next(aim());
  }

  private Finding withPlan(double cost, int roundsLeft, Deadline deadline) {
    if (gap.part(tuning.gaps().target()).closes(relaxed.lowerBound(), convex.upperBound())) {
      return new Over(StopReason.GAP_CLOSED);
    }

    if (aim().closes(convex.bound(), cost)
        || (roundsLeft <= 0
            && (Double.isFinite(costInHand.getAsDouble())
                || tuning.moves().wide().closes(convex.bound(), cost)))) {
      return new Over(StopReason.BEST_WITHIN_PATTERNS);
    }
    if (deadline.hasPassed()) {
      return new Over(deadline.reason());
    }
    if (roundsLeft <= tuning.limits().closingRounds()
        && roundsLeft > 0
        && convex.path().isNear()
        && !convex.path().isBalanced()) {
      return convex.balance();
    }
    return convex.hasStalled() ? new Over(StopReason.STALLED) : convex.next(aim());
  }

  /**
   * Whether it is clear that no plan within these patterns is near the relaxed bound. Stores'
   * directions cost little, so with no rules it is the supply's binaries that leave such a gap.
   */
  private boolean needsMoves() {
    PricePath path = convex.path();
    return convex.isEmpty()
        || path.isCapped()
        || (hasRules
            && (path.isNear() || few)
            && !tuning.moves().far().closes(relaxed.lowerBound(), convex.bound()));
  }
}
