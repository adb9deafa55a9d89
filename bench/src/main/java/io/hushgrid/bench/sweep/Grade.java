package io.hushgrid.bench.sweep;

import java.util.Locale;

/** How a run did on one problem. Where several apply, it gets the first. */
public enum Grade {
  /** A schedule or the supply breaks a hard rule or misses a target. */
  BROKEN_RULE,
  /** The plan does not cost what it says. */
  FALSE_COST,
  /** The bound is above the optimum, or the status says more than is true. */
  FALSE_GAP,
  /** The planner or the judge threw an exception. */
  ERROR,
  /** A plan exists, and none was found. */
  NO_PLAN,
  /** Not even the relaxation has a plan, and that was not proven. */
  NO_PROOF,
  /** The plan costs too much more than the optimum. */
  DEAR,
  /** It took too many rounds. */
  SLOW,
  /** The centralised model could not tell within its time. */
  UNDECIDED,
  /** The answer is right, and came soon enough. */
  PASS;

  /** Whether the run said something untrue, which no share of passes makes up for. */
  public boolean isUntrue() {
    return this == BROKEN_RULE || this == FALSE_COST || this == FALSE_GAP;
  }

  /** The name that users read. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
