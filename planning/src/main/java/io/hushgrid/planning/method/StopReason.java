package io.hushgrid.planning.method;

import java.util.Locale;

/** Why a search stopped. Whether it had a plan by then is for its {@link Step} to say. */
public enum StopReason {
  /** The bounds have come within the gap. */
  GAP_CLOSED,
  /** The agents' iterates add up to the master problem's plan, within the paper's tolerance. */
  CONVERGED,
  /** No much better plan keeps the devices' patterns, which cost the rest of the gap. */
  BEST_WITHIN_PATTERNS,
  /** A long search among many binaries has a narrow gap, which more choices would hardly close. */
  NARROW_GAP,
  /** Several choices of binaries in a row gained nothing. */
  IDLE_CHOICES,
  /** The master problem found no choice of binaries in the time that it had. */
  NO_CHOICE,
  /** Many rounds in a row gained nothing. */
  STALLED,
  /** The run's time limit passed. */
  TIME_LIMIT,
  /** The method has asked as many rounds as it may. */
  ROUND_LIMIT,
  /** It is proven that no plan exists. */
  INFEASIBLE,
  /** The grid cannot serve the devices within their patterns. */
  NO_PATTERNS,
  /** The confirmed schedules cannot be served, or cost too much more than the settled ones. */
  NOT_AS_SETTLED,
  /** Some agent said that it cannot follow its schedule. */
  NOT_FOLLOWED,
  /** The method cannot plan some of the devices. */
  UNSUITED_DEVICES,
  /** The plan was settled before a restart, and a settlement does not record why. */
  SETTLED_BEFORE_RESTART;

  /** The name in an outcome and a result. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
