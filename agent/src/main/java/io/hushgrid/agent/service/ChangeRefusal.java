package io.hushgrid.agent.service;

import io.hushgrid.service.problem.Problem;

/**
 * A change that is well written, but that the host cannot make as it stands. Nothing has changed.
 */
final class ChangeRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  private ChangeRefusal(int status, String detail) {
    super(detail);
    this.status = status;
  }

  static ChangeRefusal unknownAgent() {
    return new ChangeRefusal(
        404, "No agent with this id has a key and a certificate here, and no pool has it.");
  }

  static ChangeRefusal conflict(String detail) {
    return new ChangeRefusal(409, detail);
  }

  Problem problem() {
    return Problem.of(status, String.valueOf(getMessage()));
  }
}
