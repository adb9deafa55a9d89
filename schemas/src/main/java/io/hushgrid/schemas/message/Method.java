package io.hushgrid.schemas.message;

import java.util.Locale;

/** How the operator looks for the plan. */
public enum Method {
  /** Batches of orderings or directions, and an exact settlement. */
  CHAIN,
  /** Alternating projections with Hoffman cuts, as in the paper. */
  APM,
  /** Alternating projections on any polyhedra, as in the paper. */
  APM_POLYHEDRAL;

  /** The name that users type and read. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
