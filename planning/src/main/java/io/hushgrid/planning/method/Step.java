package io.hushgrid.planning.method;

import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Shortage;

/** What a planner does next. */
public sealed interface Step {
  /** Asks the cohort one more question. */
  record AskFleet(Question question) implements Step {}

  /** Proposes a plan, for the confirming round. */
  record Settle(Settlement settlement) implements Step {}

  /** Ends the run with a proof that no plan exists. */
  record Refute(Shortage shortage) implements Step {}

  /** Ends the run with neither. */
  record Fail(String reason) implements Step {}
}
