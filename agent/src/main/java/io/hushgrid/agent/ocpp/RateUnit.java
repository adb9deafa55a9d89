package io.hushgrid.agent.ocpp;

/** The unit of a schedule's limits. */
public enum RateUnit {
  /** Watts, over all phases. */
  W,
  /** Amperes in each phase. */
  A
}
