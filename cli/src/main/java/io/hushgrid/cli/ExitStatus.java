package io.hushgrid.cli;

import io.hushgrid.schemas.message.Status;

/** What the process's exit status means, for scripts. */
final class ExitStatus {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NO_PLAN = 3;
  static final int AUDIT_FAILS = 4;

  private ExitStatus() {}

  static int of(Status status) {
    return switch (status) {
      case OPTIMAL, FEASIBLE, METERED, OFFERED -> OK;
      case INFEASIBLE -> NO_PLAN;
      case FAILED -> FAILED;
    };
  }
}
