package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.PlanFound;
import java.util.function.Consumer;

/**
 * The search for the cheapest plan within the patterns that one or more waves have committed to.
 */
final class CommittedSearch implements SearchPhase {
  private final RelaxedSearch relaxed;
  private final Gap gap;
  private final boolean lastWave;
  private final Tuning tuning;
  private final ConvexSearch convex;

  /**
   * Goes on under the binaries of the relaxed search's best plan.
   *
   * @param lastWave whether every device has committed, so that its plans can be followed
   */
  CommittedSearch(PricedProblem problem, RelaxedSearch relaxed, Gap gap, boolean lastWave) {
    this.relaxed = relaxed;
    this.gap = gap;
    this.lastWave = lastWave;
    tuning = problem.tuning();
    // Its cuts hold only for these patterns, so they have a pool of their own and are never logged.
    convex = new ConvexSearch(problem, new CutPool(), relaxed.bestBinaries());
  }

  @Override
  public String name() {
    return lastWave ? "last wave" : "first wave";
  }

  @Override
  public ConvexSearch convex() {
    return convex;
  }

  @Override
  public Gap aim() {
    if (!lastWave) {
      return tuning.gaps().betweenWaves();
    }
    double costOfPatterns =
        (convex.bound() - relaxed.lowerBound()) / Math.max(1, Math.abs(convex.bound()));
    return new Gap(
        Math.max(
            gap.fraction() * tuning.gaps().withRules(),
            costOfPatterns * tuning.gaps().ofPatterns()));
  }

  @Override
  public Finding advance(Deadline deadline, Consumer<CutEvent> log) {
    boolean late = deadline.hasPassed();
    Gap error = gap.part(tuning.gaps().solver());
    convex.solveBound(error);
    if (convex.improve(convex.held(), error) && lastWave) {
      log.accept(new PlanFound(convex.best().orElseThrow().plan()));
    }
    if (convex.best().isEmpty()) {
      return convex.isEmpty() || convex.seemsEmpty()
          ? new Over(StopReason.NO_PATTERNS)
          : Wants.PRICES;
    }
    if (gap.part(tuning.gaps().target()).closes(relaxed.lowerBound(), convex.upperBound())) {
      return new Over(StopReason.GAP_CLOSED);
    }
    if (aim().closes(convex.bound(), convex.upperBound())) {
      return new Over(StopReason.BEST_WITHIN_PATTERNS);
    }
    if (late) {
      return new Over(deadline.reason());
    }
    return convex.hasStalled() ? new Over(StopReason.STALLED) : Wants.PRICES;
  }
}
