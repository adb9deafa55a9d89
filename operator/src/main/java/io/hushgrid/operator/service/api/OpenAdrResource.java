package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.openadr.OpenAdrEvent;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;

/** The plan in force, for an OpenADR server. */
@Path("/api/plan/openadr")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
public class OpenAdrResource {
  private final RunQueue runQueue;

  OpenAdrResource(RunQueue runQueue) {
    this.runQueue = runQueue;
  }

  /** The body of a request that creates the plan's event in a program. */
  @GET
  public ObjectNode event(@QueryParam("programID") @DefaultValue("hushgrid") String programId) {
    RunView run =
        runQueue
            .planInForce()
            .orElseThrow(() -> Problem.of(404, "No run has adopted a plan yet.").exception());
    return OpenAdrEvent.of(
        programId,
        run.id(),
        run.request().grid().horizon(),
        run.result().plan().orElseThrow().aggregateKw());
  }
}
