package io.hushgrid.planning.supply;

/** A solver gave neither a solution nor a proof that there is none. */
public final class SolverException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Says how the solve ended. */
  public SolverException(String message) {
    super(message);
  }
}
