package io.hushgrid.planning.master;

import io.hushgrid.schemas.message.Status;

/**
 * How close the bounds must come.
 *
 * @param fraction A fraction of max(1, |cost|).
 */
public record Gap(double fraction) {
  /** The solvers' own tolerances allow no finer proof. */
  private static final double FINEST = 1e-9;

  /** How far rounding in the schedules and the solvers can put a cost below a true bound. */
  private static final Gap ROUNDING = new Gap(1e-6);

  /** The gap as money, at this cost. */
  public double at(double cost) {
    return Math.max(FINEST, fraction) * Math.max(1, Math.abs(cost));
  }

  /** Whether a lower bound leaves no more than this gap to gain on a cost. */
  public boolean closes(double lowerBound, double cost) {
    return Double.isFinite(cost) && lowerBound >= cost - at(cost);
  }

  /** What a plan of this cost may be called. */
  public Status status(double lowerBound, double cost) {
    return closes(lowerBound, cost) && !undercuts(lowerBound, cost)
        ? Status.OPTIMAL
        : Status.FEASIBLE;
  }

  /**
   * Whether a cost is below a lower bound. The plan then solves another problem than the one that
   * was bounded, as when a target has given way, and the bound proves nothing of it.
   */
  public static boolean undercuts(double lowerBound, double cost) {
    return cost < lowerBound - ROUNDING.at(cost);
  }

  /** A part of this gap, for one of the errors that must fit within it. */
  public Gap part(double factor) {
    return new Gap(fraction * factor);
  }
}
