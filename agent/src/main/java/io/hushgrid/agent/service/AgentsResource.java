package io.hushgrid.agent.service;

import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;

/** The hosted agents and their schedules. */
@Path("/api/agents")
@Produces(MediaType.APPLICATION_JSON)
public class AgentsResource {
  private static final int LARGEST_PAGE = 1000;

  private final Callers callers;
  private final HostedAgents hosted;
  private final AgentChanges changes;
  private final DeviceStore devices;
  private final CarriedDevices carried;
  private final RunNotes notes;
  private final Hosting hosting;
  private final InstantSource clock;

  AgentsResource(
      Callers callers,
      HostedAgents hosted,
      AgentChanges changes,
      DeviceStore devices,
      CarriedDevices carried,
      RunNotes notes,
      Hosting hosting,
      InstantSource clock) {
    this.callers = callers;
    this.hosted = hosted;
    this.changes = changes;
    this.devices = devices;
    this.carried = carried;
    this.notes = notes;
    this.hosting = hosting;
    this.clock = clock;
  }

  @GET
  @RolesAllowed(Roles.READ)
  @Operation(summary = "Lists the hosted agents")
  public AgentView.Page list(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    int first = number("offset", offset, Integer.MAX_VALUE);
    return new AgentView.Page(
        hosted.count(),
        first,
        hosted.page(first, number("limit", limit, LARGEST_PAGE)).stream()
            .map(id -> view(id, List.of()))
            .toList());
  }

  @PUT
  @Path("{id}")
  @Consumes({MediaType.APPLICATION_JSON, DevicesResource.YAML})
  @RolesAllowed(Roles.RUN)
  @Operation(
      summary = "Adds a household to a pool, or replaces an agent's devices",
      description =
          "The body is its devices. A host with several pools needs `pool` for a new household.")
  @APIResponse(responseCode = "201", description = "It has been added.")
  @APIResponse(responseCode = "204", description = "It has been changed.")
  public Response put(
      @PathParam("id") String id,
      @QueryParam("pool") @Nullable String pool,
      byte @Nullable [] document) {
    boolean added =
        changes.put(
            AgentChanges.Wanted.checked(
                id, pool, document == null ? new byte[0] : document, hosting.presentHorizon()));
    return Response.status(added ? Response.Status.CREATED : Response.Status.NO_CONTENT).build();
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed(Roles.RUN)
  @Operation(summary = "Removes a household from its pool, and erases all that is kept of it")
  public void remove(@PathParam("id") String id) {
    if (!changes.remove(id)) {
      throw ChangeRefusal.unknownAgent();
    }
  }

  @GET
  @Path("{id}")
  @RolesAllowed(Roles.READ_OWN)
  @Operation(summary = "Shows an agent's certificate, and how its latest run went")
  public AgentView agent(@PathParam("id") String id) {
    callers.admit(id);
    List<String> warnings = doubtsOf(id);
    devices
        .fleetProblem()
        .ifPresent(
            problem ->
                warnings.add(
                    "The last fleet file that could be read stays in force, if there was one. "
                        + callers.explain(problem, true)));
    return view(id, warnings);
  }

  private List<String> doubtsOf(String id) {
    Horizon present = hosting.presentHorizon();
    List<String> doubts = new ArrayList<>();
    try {
      doubts.addAll(devices.doubtsOf(id, present));
      doubts.addAll(carried.doubtsOf(id, present));
    } catch (BadInputException | UnusableDeviceException | WatchedFleet.UnusableException e) {
      doubts.add("The devices cannot be used, so the last schedule stands. " + callers.explain(e));
    }
    return doubts;
  }

  @GET
  @Path("{id}/schedule")
  @RolesAllowed(Roles.READ_OWN)
  @Operation(summary = "Gives the schedule in force, and the shortfalls")
  public ScheduleView schedule(@PathParam("id") String id) {
    callers.admit(id);
    try {
      return ScheduleView.of(carried.outlookOf(id, hosting.presentHorizon()), clock.instant());
    } catch (BadInputException | UnusableDeviceException | WatchedFleet.UnusableException e) {
      throw Problem.of(
              409, "No plan is in force, and the devices are unusable. " + callers.explain(e))
          .exception();
    }
  }

  private AgentView view(String id, List<String> warnings) {
    Optional<Credentials> credentials = hosted.credentialsOf(id);
    Optional<Certificate> certificate = credentials.map(Credentials::certificate);
    return new AgentView(
        id,
        hosted.poolOf(id).orElse(null),
        credentials.map(own -> Hash.fingerprint(own.key().publicKey())).orElse(null),
        certificate.map(Certificate::block).orElse(null),
        certificate.map(Certificate::node).orElse(null),
        certificate.map(Certificate::group).orElse(null),
        certificate.map(Certificate::expiresAt).orElse(null),
        devices.sourceOf(id),
        warnings,
        notes.of(id).map(this::view).orElse(null));
  }

  private AgentView.LastRun view(RunNotes.LastRunNote note) {
    String problem = note.problem();
    return new AgentView.LastRun(
        note.runId(),
        note.outcome(),
        note.refusal(),
        problem == null ? null : callers.explain(problem, note.quotesOthers()));
  }

  /** Parsed here, since the framework answers a bad number in a query with 404. */
  static int number(String name, String text, int most) {
    if (!text.matches("[0-9]{1,10}") || Long.parseLong(text) > most) {
      throw new BadInputException(name + " is a whole number from 0 to " + most);
    }
    return Integer.parseInt(text);
  }
}
