package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.method.Shortages;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Shortage;
import java.util.Map;
import java.util.function.Consumer;

/** Finds out whether any plan exists, by pricing nothing but the energy that cannot be served. */
final class ShortageSearch implements SearchPhase {
  private final PricedProblem problem;
  private final Tuning.Gaps gaps;
  private final RelaxedSearch relaxed;
  private final ConvexSearch convex;
  private int lastRound;

  /** Whether the cuts allow no plan. Then it remains to measure by how much. */
  private boolean proven;

  ShortageSearch(PricedProblem problem, RelaxedSearch relaxed) {
    this.problem = problem;
    this.relaxed = relaxed;
    gaps = problem.tuning().gaps();
    convex = new ConvexSearch(problem.elastic(), relaxed.convex().pool, null);
  }

  @Override
  public Trace.Standing standing() {
    return convex.standing("shortage");
  }

  Map<Integer, PricePoint> firstPrices() {
    return convex.next(aim()).prices();
  }

  void close() {
    convex.close();
  }

  private Gap aim() {
    return proven ? gaps.shortage() : gaps.noShortage();
  }

  /** Its cuts and schedules serve the relaxed search too, whose pool it shares. */
  void learn(PricedRound round) {
    lastRound = round.number();
    relaxed.convex().learn(round);
    convex.learnSchedules(round);
  }

  @Override
  public Finding advance(Deadline deadline, Consumer<CutEvent> log) {
    boolean late = deadline.hasPassed();
    convex.solveBound(gaps.noShortage());
    convex.improve(null, gaps.noShortage());
    // Under a steep penalty the solver can find no plan where there is one, so some energy must
    // also be proven short.
    proven =
        convex.bound() > 0 && relaxed.convex().master.solveLinear(null, gaps.shortage()).isEmpty();
    boolean known = aim().closes(proven ? convex.bound() : 0, convex.upperBound());
    if (!known && !late && !convex.hasStalled()) {
      return convex.next(aim());
    }
    return proven ? new Refuted(prove(log)) : Wants.RELAXED;
  }

  /** Logs the cuts that allow no plan, and gives the least that they leave unserved. */
  private Shortage prove(Consumer<CutEvent> log) {
    Priced least = Shortages.least(convex.master, gaps.shortage(), lastRound);
    relaxed.convex().master.takeNewCuts().forEach(log);
    convex.master.takeNewCuts().forEach(log);
    log.accept(new MasterSolved(null, null, true));
    return Shortages.of(
        problem.grid(), least, convex.best().map(Proposal::plan).orElse(least.plan()));
  }
}
