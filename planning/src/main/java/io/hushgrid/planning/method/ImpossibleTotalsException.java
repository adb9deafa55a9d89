package io.hushgrid.planning.method;

/** A sum that no fleet could give, so some share was false. Masks hide whose. */
public final class ImpossibleTotalsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Says what cannot be. */
  public ImpossibleTotalsException(int round, String detail) {
    super(
        "impossible totals in round " + round + ": " + detail + "; some agent sent a false share");
  }
}
