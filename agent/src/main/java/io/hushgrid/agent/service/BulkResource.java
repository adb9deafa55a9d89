package io.hushgrid.agent.service;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * Many households at once, as one JSON object a line. No token that is tied to one agent reaches
 * these.
 */
@Path("/api")
public class BulkResource {
  private static final String NDJSON = "application/x-ndjson";
  private static final String NEXT = "Hushgrid-Next-Cursor";
  private static final int LARGEST_PAGE = 10_000;
  private static final String PAGES =
      "In the order of their ids. The query may give `pool`, `limit` (1,000, and at most 10,000) and the `cursor` from the last page's header "
          + NEXT
          + ".";

  private final HostedAgents hosted;
  private final AgentChanges changes;
  private final HostWrites writes;
  private final DeviceStore devices;
  private final CarriedDevices carried;
  private final Hosting hosting;
  private final PoolWatch pools;
  private final InstantSource clock;
  private final ObjectMapper json;

  /** Writes one agent, or refuses before it writes anything. */
  private interface LineWriter {
    void write(String id, JsonGenerator out) throws IOException;
  }

  BulkResource(
      HostedAgents hosted,
      AgentChanges changes,
      HostWrites writes,
      DeviceStore devices,
      CarriedDevices carried,
      Hosting hosting,
      PoolWatch pools,
      InstantSource clock,
      ObjectMapper json) {
    this.hosted = hosted;
    this.changes = changes;
    this.writes = writes;
    this.devices = devices;
    this.carried = carried;
    this.hosting = hosting;
    this.pools = pools;
    this.clock = clock;
    this.json = json;
  }

  @POST
  @Path("households")
  @Produces(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.RUN)
  @Operation(
      summary = "Adds, changes and removes households",
      description =
          "NDJSON of up to 8 MiB. Each line has `id`, perhaps `pool`, and its devices or `\"remove\": true`.")
  public BulkLoad.LoadResult load(@Nullable InputStream body) throws IOException {
    return new BulkLoad(changes, writes, hosting.presentHorizon())
        .load(body == null ? InputStream.nullInputStream() : body);
  }

  @GET
  @Path("households")
  @RolesAllowed(Roles.READ)
  @Operation(
      summary =
          "Gives a page of agents with their posted devices, as NDJSON that can be loaded again",
      description = PAGES)
  public Response households(UriInfo uri) {
    return page(
        uri,
        "id",
        (id, out) ->
            new HouseholdLine(
                    id, hosted.poolOf(id).orElse(null), false, devices.document(id).orElse(null))
                .write(out));
  }

  @GET
  @Path("schedules")
  @RolesAllowed(Roles.READ)
  @Operation(summary = "Gives a page of schedules, as NDJSON", description = PAGES)
  public Response schedules(UriInfo uri) {
    Horizon present = hosting.presentHorizon();
    return page(
        uri,
        "agent",
        (id, out) ->
            out.writeObject(ScheduleView.of(carried.outlookOf(id, present), clock.instant())));
  }

  private Response page(UriInfo uri, String idField, LineWriter line) {
    MultivaluedMap<String, String> query = uri.getQueryParameters();
    if (!Set.of("cursor", "limit", "pool").containsAll(query.keySet())) {
      throw new BadInputException("the query may give cursor, limit and pool");
    }
    String pool = query.getFirst("pool");
    if (pool != null && !pools.names().contains(pool)) {
      throw Problem.of(404, "This host has no pool of this name.").exception();
    }
    int limit =
        AgentsResource.number(
            "limit", Objects.requireNonNullElse(query.getFirst("limit"), "1000"), LARGEST_PAGE);
    if (limit == 0) {
      throw new BadInputException("limit is at least 1");
    }
    List<String> ids =
        hosted.after(
            idBehind(Objects.requireNonNullElse(query.getFirst("cursor"), "")), pool, limit + 1);
    StreamingOutput lines =
        stream -> write(ids.subList(0, Math.min(limit, ids.size())), idField, line, stream);
    Response.ResponseBuilder answer = Response.ok(lines, NDJSON);
    if (ids.size() > limit) {
      answer.header(
          NEXT,
          Base64.getUrlEncoder()
              .withoutPadding()
              .encodeToString(ids.get(limit - 1).getBytes(StandardCharsets.UTF_8)));
    }
    return answer.build();
  }

  private static String idBehind(String cursor) {
    try {
      return new String(Base64.getUrlDecoder().decode(cursor), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("cursor is the value of the last page's header " + NEXT, e);
    }
  }

  private void write(List<String> ids, String idField, LineWriter line, OutputStream stream)
      throws IOException {
    for (String id : ids) {
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      try (JsonGenerator out = json.createGenerator(text)) {
        try {
          line.write(id, out);
        } catch (BadInputException | UnusableDeviceException | WatchedFleet.UnusableException e) {
          out.writeObject(json.createObjectNode().put(idField, id).put("problem", e.getMessage()));
        }
      }
      text.write('\n');
      // It may have been removed since the page began.
      if (hosted.has(id)) {
        text.writeTo(stream);
      }
    }
  }
}
