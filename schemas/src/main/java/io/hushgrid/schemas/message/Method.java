package io.hushgrid.schemas.message;

/** How the operator looks for the plan. */
public enum Method {
  /** Batches of orderings or directions, and an exact settlement. */
  CHAIN("chain"),
  /** Alternating projections with Hoffman cuts, as in the paper. */
  APM("apm"),
  /** Alternating projections on any polyhedra, as in the paper. */
  APM_POLYHEDRAL("apm-polyhedral");

  private final String label;

  Method(String label) {
    this.label = label;
  }

  /** The name that users type and read. */
  public String label() {
    return label;
  }
}
