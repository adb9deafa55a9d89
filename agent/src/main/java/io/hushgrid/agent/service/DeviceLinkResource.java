package io.hushgrid.agent.service;

import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.agent.ocpp.ChargingNeeds;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.rolling.Charge;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** What passes between one device and its agent. None of it reaches a topic, a log or a metric. */
@Path("/api/agents/{id}/devices/{device}")
public class DeviceLinkResource {
  private static final Logger LOG = Logger.getLogger(DeviceLinkResource.class);
  private static final String WARNING = "Hushgrid-Warning";
  private static final String ADDED_A_CAR =
      "This agent had no car of this id, so one was added beside its others. If the id was mistyped, send unplug for it.";

  private final Callers callers;
  private final CarriedDevices devices;
  private final AgentChanges changes;
  private final Hosting hosting;
  private final InstantSource clock;

  DeviceLinkResource(
      Callers callers,
      CarriedDevices devices,
      AgentChanges changes,
      Hosting hosting,
      InstantSource clock) {
    this.callers = callers;
    this.devices = devices;
    this.changes = changes;
    this.hosting = hosting;
    this.clock = clock;
  }

  @POST
  @Path("events")
  @Consumes(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.RUN_OWN)
  @Operation(
      summary = "Takes a plug-in, an unplug, a `charge-now`, or a measured level or temperature",
      description =
          "An object with `type` and perhaps `at`. `plug-in` takes `energyKwh`, `departure` and `maxKw`, `level` takes `levelKwh`, and `temperature` takes `temperatureC`.")
  @APIResponse(responseCode = "204", description = "It is stored.")
  public Response event(
      @PathParam("id") String id, @PathParam("device") String device, byte @Nullable [] body) {
    callers.admit(id);
    return report(id, device, DeviceEvent.parse(body == null ? new byte[0] : body, now()));
  }

  @POST
  @Path("charging-needs")
  @Consumes(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.RUN_OWN)
  @Operation(
      summary = "Takes the payload of an OCPP 2.0.1 NotifyEVChargingNeedsRequest",
      description = "The query may give the supply's `volts`.")
  @APIResponse(responseCode = "204", description = "It is stored.")
  public Response needs(
      @PathParam("id") String id,
      @PathParam("device") String device,
      UriInfo uri,
      byte @Nullable [] body) {
    callers.admit(id);
    double volts =
        new StationQuery(uri.getQueryParameters(), List.of("volts")).volts(Charger.USUAL_VOLTS);
    return report(
        id,
        device,
        new DeviceEvent.Needs(
            now(), ChargingNeeds.parse(body == null ? new byte[0] : body, volts)));
  }

  @GET
  @Path("charging-profile")
  @Produces(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.READ_OWN)
  @Operation(
      summary = "Gives a car's charge as the payload of an OCPP SetChargingProfile",
      description =
          "The query may give `ocpp` (1.6 or 2.0.1), `unit` (W or A), `connector`, `phases`, `volts`, `minAmps`, `maxPeriods`, `stackLevel`, `transaction` and `profileId`.")
  public RestResponse<Map<String, Object>> profile(
      @PathParam("id") String id, @PathParam("device") String device, UriInfo uri) {
    callers.admit(id);
    StationQuery query = new StationQuery(uri.getQueryParameters(), StationQuery.OF_A_PROFILE);
    try {
      Charge charge =
          devices
              .chargeOf(id, device, hosting.presentHorizon())
              .orElseThrow(
                  () -> Problem.of(404, "This agent has no such car, or it has left.").exception());
      StationQuery.Profile profile = query.profile(charge);
      RestResponse.ResponseBuilder<Map<String, Object>> answer =
          RestResponse.ResponseBuilder.ok(profile.payload());
      if (profile.kwPastFuse() > 0) {
        answer.header(WARNING, passesFuse(profile.kwPastFuse()));
      }
      return answer.build();
    } catch (WatchedFleet.UnusableException e) {
      throw Problem.of(409, callers.explain(e)).exception();
    }
  }

  @GET
  @Path("clear-charging-profile")
  @Produces(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.READ_OWN)
  @Operation(
      summary = "Gives the payload of the OCPP ClearChargingProfile to send once a car has left",
      description = "The query may give `ocpp` (1.6 or 2.0.1), `connector` and `profileId`.")
  public Map<String, Object> clearing(
      @PathParam("id") String id, @PathParam("device") String device, UriInfo uri) {
    callers.admit(id);
    return new StationQuery(uri.getQueryParameters(), StationQuery.OF_A_CLEARING)
        .clearing(devices.connectorOf(id, device));
  }

  private static String passesFuse(double kw) {
    return String.format(
        Locale.ROOT,
        "This profile can pass the agent's fuse by %.1f kW. A station cannot follow a plan that is below its least current, feeds in, or has more than maxPeriods. For the first, state each car's minKw.",
        kw);
  }

  private Response report(String id, String device, DeviceEvent event) {
    try {
      if (!changes.report(id, device, event, hosting.presentHorizon())) {
        return Response.noContent().build();
      }
      LOG.warn("An event has added a second car to an agent; GET /api/agents/ID names such cars");
      return Response.noContent().header(WARNING, ADDED_A_CAR).build();
    } catch (WatchedFleet.UnusableException e) {
      throw Problem.of(409, callers.explain(e)).exception();
    }
  }

  /** In whole seconds, so that a device's own time stamp for the same second is not older. */
  private Instant now() {
    return Instant.ofEpochSecond(clock.instant().getEpochSecond());
  }
}
