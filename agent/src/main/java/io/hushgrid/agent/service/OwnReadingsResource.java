package io.hushgrid.agent.service;

import io.hushgrid.service.access.Roles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * One agent's readings. A route is looked for only in the class whose own path matches most of it.
 */
@Path("/api/agents/{id}/readings")
@Produces(MediaType.APPLICATION_JSON)
public class OwnReadingsResource {
  private final ReadingsResource all;

  OwnReadingsResource(ReadingsResource all) {
    this.all = all;
  }

  @POST
  @RolesAllowed(Roles.RUN_OWN)
  @Operation(
      summary = "Takes one agent's readings",
      description = "The lines of /api/readings, which may leave `agent` out.")
  public ReadingsResource.ReadingsResult take(
      @PathParam("id") String id, @Nullable InputStream body) throws IOException {
    return all.own(id, body);
  }
}
