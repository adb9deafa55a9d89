package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.StopReason;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Shortage;
import java.util.Map;
import java.util.function.Consumer;

/** One phase of the method. It says what it has found, and {@link NewtonPlanner} what follows. */
sealed interface SearchPhase
    permits RelaxedSearch, ShortageSearch, TieSearch, CommittedSearch, MoveSearch {
  /** What a phase makes of the rounds so far. */
  sealed interface Finding {}

  /** It wants another round, of these prices at each node. */
  record AtPrices(Map<Integer, PricePoint> prices) implements Finding {}

  /** It wants another round, of these questions. */
  record Asking(Map<Integer, Question> questions) implements Finding {}

  /** It wants another phase. */
  enum Wants implements Finding {
    /** The shortage phase, since there may be no plan. */
    SHORTAGE,
    /** The relaxed phase again, since nothing shows that there is no plan. */
    RELAXED
  }

  /** It has gone as far as it will, with or without a plan. */
  record Over(StopReason reason) implements Finding {}

  /** It has proven that no plan exists. */
  record Refuted(Shortage shortage) implements Finding {}

  /** Its name and where it stands, for the trace. */
  Trace.Standing standing();

  /** Solves what it can from the rounds so far. */
  Finding advance(Deadline deadline, Consumer<CutEvent> log);
}
