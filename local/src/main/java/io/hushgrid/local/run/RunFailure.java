package io.hushgrid.local.run;

import org.jspecify.annotations.Nullable;

/** A role or the transport broke down, so the run has no outcome. */
public final class RunFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Says what broke down. */
  public RunFailure(String message) {
    super(message);
  }

  /** Says what broke down, and why. */
  public RunFailure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
