package io.hushgrid.schemas.message;

import java.util.Locale;

/** How a run ended. */
public enum Status {
  /** The plan is within the gap of the lower bound. */
  OPTIMAL,
  /** A limit stopped the search with a plan in hand. */
  FEASIBLE,
  /** No plan exists. */
  INFEASIBLE,
  /** The run stopped with neither a plan nor a proof that none exists. */
  FAILED;

  /** The name that users type and read. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
