package io.hushgrid.schemas.message;

/** How a run ended. */
public enum Status {
  /** The plan is within the gap of the lower bound. */
  OPTIMAL("optimal"),
  /** A limit stopped the search with a plan in hand. */
  FEASIBLE("feasible"),
  /** No plan exists. */
  INFEASIBLE("infeasible"),
  /** The run stopped with neither a plan nor a proof that none exists. */
  FAILED("failed"),
  /** A metering run has its sums. */
  METERED("metered"),
  /** An offer has its curve. */
  OFFERED("offered");

  private final String label;

  Status(String label) {
    this.label = label;
  }

  /** The name that users type and read. */
  public String label() {
    return label;
  }
}
