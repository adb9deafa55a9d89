package io.hushgrid.local.run;

/** Carries the records of one run between its roles. */
public interface Transport {
  /**
   * Drives the roles until the operator has ended the run and the agents have heard so.
   *
   * @throws RunFailure as soon as a role or the transport fails
   */
  void carry(LocalRoles roles) throws InterruptedException;
}
