package io.hushgrid.agent.service;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.PostedDevices;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * One agent's devices. A change counts from the next run, since a run freezes them at enrolment.
 */
@Path("/api/agents/{id}/devices")
public class DevicesResource {
  static final String YAML = "application/yaml";

  private final Callers callers;
  private final DeviceStore devices;
  private final AgentChanges changes;
  private final Hosting hosting;

  DevicesResource(Callers callers, DeviceStore devices, AgentChanges changes, Hosting hosting) {
    this.callers = callers;
    this.devices = devices;
    this.changes = changes;
    this.hosting = hosting;
  }

  @GET
  @RolesAllowed(Roles.READ_OWN)
  @Operation(summary = "Gives back the posted devices, as they came")
  public Response get(@PathParam("id") String id) {
    callers.admit(id);
    byte[] document =
        devices
            .document(id)
            .orElseThrow(
                () -> Problem.of(404, "No devices have been posted for this agent.").exception());
    boolean json =
        new String(document, StandardCharsets.UTF_8).matches("(?s)\\s*(\\[\\s*)?(\\{\\s*\"|]).*");
    return Response.ok(document, json ? MediaType.APPLICATION_JSON : YAML).build();
  }

  @PUT
  @Consumes({MediaType.APPLICATION_JSON, YAML})
  @RolesAllowed(Roles.RUN_OWN)
  @Operation(
      summary = "Replaces the devices",
      description =
          "A list of devices as in a fleet file, or an object with `devices` and the `horizon` that their lists are for.")
  public void put(@PathParam("id") String id, byte @Nullable [] document) {
    callers.admit(id);
    byte[] posted = document == null ? new byte[0] : document;
    guardTariff(id, new PostedDevices(id, posted).hasTariff());
    changes.change(AgentChanges.Wanted.checked(id, null, posted, hosting.presentHorizon()));
  }

  @DELETE
  @RolesAllowed(Roles.RUN_OWN)
  @Operation(summary = "Forgets the posted devices, so that the fleet file counts again")
  public void delete(@PathParam("id") String id) {
    callers.admit(id);
    guardTariff(id, false);
    changes.forgetDevices(id);
  }

  /**
   * A tariff is stored with the devices, and a household that set it could name its own
   * compensation.
   */
  private void guardTariff(String id, boolean posted) {
    if (!callers.isHost() && (posted || hasTariff(id))) {
      throw Problem.of(
              403,
              "Only the host sets a tariff, or replaces the devices of a household that has one.")
          .exception();
    }
  }

  private boolean hasTariff(String id) {
    Horizon present = hosting.presentHorizon();
    try {
      return devices
          .document(id)
          .map(stored -> new PostedDevices(id, stored).hasTariff())
          .orElseGet(
              () -> new Household(id, devices.devicesOf(id, present)).bill(present).isPresent());
    } catch (BadInputException | UnusableDeviceException | WatchedFleet.UnusableException unread) {
      throw Problem.of(
              409,
              "The present devices cannot be read and may have a tariff, so only the host can replace them now.")
          .exception();
    }
  }
}
