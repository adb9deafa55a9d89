package io.hushgrid.agent.service;

import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.inject.Singleton;

/** What the present request's caller may know. Every endpoint for one agent asks here first. */
@Singleton
class Callers {
  private final SecurityIdentity caller;
  private final Keyring keyring;

  Callers(SecurityIdentity caller, Keyring keyring) {
    this.caller = caller;
    this.keyring = keyring;
  }

  /** Refuses before it looks, so that one agent's caller cannot learn which others exist. */
  Credentials admit(String agentId) {
    if (!Roles.mayActFor(caller, agentId)) {
      throw Problem.of(403, "This token is for another agent.").exception();
    }
    Credentials credentials = keyring.keys().agents().get(agentId);
    if (credentials == null) {
      throw Problem.of(404, "No agent with this id has a key and a certificate here.").exception();
    }
    return credentials;
  }

  /** Why an agent's devices are unusable, without what the fleet file says of other agents. */
  String explain(RuntimeException cause) {
    return explain(
        String.valueOf(cause.getMessage()), cause instanceof WatchedFleet.UnusableException);
  }

  String explain(String problem, boolean quotesOthers) {
    return quotesOthers && !caller.hasRole(Roles.READ)
        ? "The fleet file cannot be used; whoever runs this service can see why."
        : problem;
  }
}
