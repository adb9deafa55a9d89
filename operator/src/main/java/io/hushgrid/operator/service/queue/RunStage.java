package io.hushgrid.operator.service.queue;

import java.util.Locale;

/** Where a run stands. */
public enum RunStage {
  /** It waits for earlier runs. */
  QUEUED,
  /** It has been announced, and agents are enrolling. */
  ENROLLING,
  /** Its cohort is sealed, and answers queries. */
  ROUNDS,
  /** It is over. */
  ENDED;

  /** The name that users read. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
