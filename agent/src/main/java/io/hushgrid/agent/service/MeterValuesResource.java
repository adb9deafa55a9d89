package io.hushgrid.agent.service;

import io.hushgrid.service.access.Roles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * A charger's readings. A route is looked for only in the class whose own path matches most of it.
 */
@Path("/api/agents/{id}/devices/{device}/meter-values")
@Produces(MediaType.APPLICATION_JSON)
public class MeterValuesResource {
  private final ReadingsResource all;

  MeterValuesResource(ReadingsResource all) {
    this.all = all;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.RUN_OWN)
  @Operation(
      summary =
          "Takes the payload of an OCPP MeterValues (1.6 or 2.0.1) or TransactionEvent (2.0.1)")
  public ReadingsResource.ReadingsResult take(
      @PathParam("id") String id, @PathParam("device") String device, byte @Nullable [] body) {
    return all.ocpp(id, device, body);
  }
}
