package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Shortage;
import java.util.function.Consumer;

/** One phase of the method. It says what it has found, and {@link NewtonPlanner} what follows. */
sealed interface SearchPhase permits RelaxedSearch, ShortageSearch, CommittedSearch {
  /** What a phase makes of the rounds so far. */
  sealed interface Finding {}

  /** What it wants next. */
  enum Wants implements Finding {
    /** Another round of prices. */
    PRICES,
    /** The most and the least that can be drawn in each stretch of periods. */
    WINDOWS,
    /** The shortage phase, since there may be no plan. */
    SHORTAGE,
    /** The relaxed phase again, since nothing shows that there is no plan. */
    RELAXED
  }

  /** It has gone as far as it will, with or without a plan. */
  record Over(StopReason reason) implements Finding {}

  /** It has proven that no plan exists. */
  record Refuted(Shortage shortage) implements Finding {}

  /** Its name in the trace. */
  String name();

  /** The problem whose prices it asks for. */
  ConvexSearch convex();

  /** The gap that its next prices aim at. */
  Gap aim();

  /** Takes in a round, and solves nothing. */
  default void learn(PricedRound round) {
    convex().learnCuts(round);
    convex().learnSchedules(round);
  }

  /** Solves what it can from the rounds so far. */
  Finding advance(Deadline deadline, Consumer<CutEvent> log);
}
