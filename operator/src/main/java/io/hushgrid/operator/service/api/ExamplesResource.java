package io.hushgrid.operator.service.api;

import io.hushgrid.operator.service.examples.Example;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;

/** Grid documents to start from, dated for the day that begins at the next noon. */
@Path("/api/examples")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
public class ExamplesResource {
  private final ZoneId zone;

  /**
   * One line of the list.
   *
   * @param id Its name in a URL.
   * @param title Its name on a page.
   * @param description What it shows.
   */
  public record Line(String id, String title, String description) {}

  ExamplesResource(ZoneId zone) {
    this.zone = zone;
  }

  /** The examples, the main one first. */
  @GET
  public List<Line> list() {
    return Stream.of(Example.values())
        .map(example -> new Line(example.id(), example.title(), example.description()))
        .toList();
  }

  /** One example's grid document. */
  @GET
  @Path("/{id}")
  public String document(String id) {
    return Stream.of(Example.values())
        .filter(example -> example.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.of(404, "There is no such example; /api/examples lists them.").exception())
        .document(Instant.now(), zone);
  }
}
