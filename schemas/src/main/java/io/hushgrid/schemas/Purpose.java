package io.hushgrid.schemas;

/** What a run is for. Code asks these questions, or switches over every purpose. */
public enum Purpose {
  /** A plan that the fleet follows. */
  PLAN,

  /** A whole run that only shows what a plan would be. Users call it a dry run. */
  TRIAL,
  /** One masked round, which sums what was really drawn in a past period. */
  METERING;

  /** Whether agents follow its schedules, and its plan is published as the one in force. */
  public boolean isAdopted() {
    return switch (this) {
      case PLAN -> true;
      case TRIAL, METERING -> false;
    };
  }
}
