package io.hushgrid.agent.service;

import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The host's pools. */
@Path("/api/pools")
@Produces(MediaType.APPLICATION_JSON)
public class PoolsResource {
  private final PoolWatch pools;

  /** All of them, in the order of their names. */
  public record PoolList(List<PoolView> pools) {}

  PoolsResource(PoolWatch pools) {
    this.pools = pools;
  }

  @GET
  @RolesAllowed(Roles.READ)
  @Operation(summary = "Lists the pools")
  public PoolList list() {
    return new PoolList(pools.names().stream().map(pools::view).toList());
  }

  @GET
  @Path("{name}")
  @RolesAllowed(Roles.READ)
  @Operation(summary = "Shows a pool's size, ceilings and warnings, and how its latest run went")
  public PoolView pool(@PathParam("name") String name) {
    if (!pools.names().contains(name)) {
      throw Problem.of(404, "This host has no pool of this name.").exception();
    }
    return pools.view(name);
  }
}
