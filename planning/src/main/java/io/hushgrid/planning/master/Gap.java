package io.hushgrid.planning.master;

/**
 * How close the bounds must come.
 *
 * @param share A share of max(1, |cost|).
 */
public record Gap(double share) {
  /** The solvers' own tolerances allow no finer proof. */
  private static final double FINEST = 1e-9;

  /** The gap as money, at this cost. */
  public double at(double cost) {
    return Math.max(FINEST, share) * Math.max(1, Math.abs(cost));
  }

  /** Whether a lower bound proves a cost optimal. */
  public boolean closes(double lowerBound, double cost) {
    return Double.isFinite(cost) && lowerBound >= cost - at(cost);
  }

  /** A part of this gap, for one of the errors that must fit within it. */
  public Gap part(double fraction) {
    return new Gap(share * fraction);
  }
}
