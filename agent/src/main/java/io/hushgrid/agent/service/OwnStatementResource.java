package io.hushgrid.agent.service;

import io.hushgrid.service.access.Roles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * One household's statement. A route is looked for only in the class whose own path matches most of
 * it.
 */
@Path("/api/agents/{id}/statement")
@Produces(MediaType.APPLICATION_JSON)
public class OwnStatementResource {
  private final StatementsResource all;

  OwnStatementResource(StatementsResource all) {
    this.all = all;
  }

  @GET
  @RolesAllowed(Roles.READ_OWN)
  @Operation(
      summary = "Gives one household's bill, cost alone and compensation",
      description = StatementsResource.SPAN)
  public StatementsResource.StatementLine get(
      @PathParam("id") String id,
      @QueryParam("from") @Nullable String from,
      @QueryParam("until") @Nullable String until) {
    return all.own(id, from, until);
  }
}
