package io.hushgrid.schemas.message;

/** How the operator looks for the plan. */
public enum Method {
  /** Batches of orderings or directions, and an exact settlement. */
  CHAIN("chain"),
  /** Alternating projections with Hoffman cuts, as in the paper. */
  APM("apm"),
  /** Alternating projections on any polyhedra, as in the paper. */
  APM_POLYHEDRAL("apm-polyhedral"),
  /**
   * Smoothed prices with curvature, for devices with losses, costs or rules. It needs protocol 2.
   */
  NEWTON("newton"),
  /** Whichever of chain and newton suits the surveyed fleet. It needs protocol 2. */
  AUTO("auto");

  private final String label;

  Method(String label) {
    this.label = label;
  }

  /** The name that users type and read. */
  public String label() {
    return label;
  }

  /**
   * Whether it is one of the paper's, which take thousands of rounds and match the plan only within
   * a tolerance.
   */
  public boolean projects() {
    return this == APM || this == APM_POLYHEDRAL;
  }
}
