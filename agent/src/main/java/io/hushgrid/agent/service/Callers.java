package io.hushgrid.agent.service;

import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** What the present request's caller may know. Every endpoint for one agent asks here first. */
@Singleton
class Callers {
  private final SecurityIdentity caller;
  private final HostedAgents hosted;

  Callers(SecurityIdentity caller, HostedAgents hosted) {
    this.caller = caller;
    this.hosted = hosted;
  }

  /** Refuses before it looks, so that one agent's caller cannot learn which others exist. */
  void admit(String agentId) {
    if (!Roles.mayActFor(caller, agentId)) {
      throw Problem.of(403, "This token is for another agent.").exception();
    }
    if (!hosted.has(agentId)) {
      throw ChangeRefusal.unknownAgent();
    }
  }

  /** Whether the caller is the host, and not tied to one agent. */
  boolean isHost() {
    return caller.hasRole(Roles.RUN);
  }

  @ServerExceptionMapper
  public Response refused(ChangeRefusal refusal) {
    return refusal.problem().response().build();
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
