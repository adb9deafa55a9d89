package io.hushgrid.service;

import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** Puts a run's id on what this thread logs, as {@code mdc.runId} in the JSON. */
public final class RunLogging {
  private static final String KEY = "runId";

  private RunLogging() {}

  /** Marks every line from now on, or stops marking them if the id is null. */
  public static void mark(@Nullable String runId) {
    if (runId == null) {
      MDC.remove(KEY);
    } else {
      MDC.put(KEY, runId);
    }
  }

  /** Marks the lines of one action. */
  public static void during(String runId, Runnable action) {
    String before = (String) MDC.get(KEY);
    mark(runId);
    try {
      action.run();
    } finally {
      mark(before);
    }
  }
}
