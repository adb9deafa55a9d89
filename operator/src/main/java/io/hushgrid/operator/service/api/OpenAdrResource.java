package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.openadr.OpenAdrEvent;
import io.hushgrid.operator.service.OperatorSettings;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.service.access.Roles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The plan in force, for an OpenADR server. */
@Path("/api/plan/openadr")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
public class OpenAdrResource {
  private final RunQueue runQueue;

  private final String usualProgram;

  OpenAdrResource(RunQueue runQueue, OperatorSettings settings) {
    this.runQueue = runQueue;
    usualProgram = settings.openadrProgram().orElse("hushgrid");
  }

  /** The body of a request that creates the plan's event in a program. */
  @GET
  public ObjectNode event(@QueryParam("programID") @Nullable String programId) {
    RunView run = RunsResource.inForce(runQueue);
    return eventOf(run, programId).of(run.result().plan().orElseThrow().aggregateKw());
  }

  /** One such body for each node of the network, with the total of that node's own agents. */
  @GET
  @Path("/nodes")
  public List<ObjectNode> nodeEvents(@QueryParam("programID") @Nullable String programId) {
    RunView run = RunsResource.inForce(runQueue);
    List<NetworkNode> network = run.request().grid().network();
    Plan plan = run.result().plan().orElseThrow();
    OpenAdrEvent event = eventOf(run, programId);
    return IntStream.range(0, network.size())
        .mapToObj(i -> event.ofNode(network.get(i).id(), plan.nodes().get(i).aggregateKw()))
        .toList();
  }

  private OpenAdrEvent eventOf(RunView run, @Nullable String programId) {
    String program = Objects.requireNonNullElse(programId, usualProgram);
    return new OpenAdrEvent(
        program, run.id(), run.request().number(), run.request().grid().horizon());
  }
}
