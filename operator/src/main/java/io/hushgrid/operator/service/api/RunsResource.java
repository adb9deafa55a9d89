package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.service.Absentees;
import io.hushgrid.operator.service.AcceptedOffers;
import io.hushgrid.operator.service.queue.Idempotency;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.planning.grid.GridWriter;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Starts, lists, shows and cancels runs. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
public class RunsResource {
  private static final int DEFAULT_PAGE = 20;
  private static final int LONGEST_PAGE = 100;
  private static final int LONGEST_KEY = 255;

  private final RunQueue runQueue;
  private final RunJson json;
  private final Terms defaults;
  private final SecurityIdentity caller;
  private final TelemetryResolver telemetry;
  private final Absentees absentees;
  private final AcceptedOffers offers;

  RunsResource(
      RunQueue runQueue,
      RunJson json,
      Terms defaults,
      SecurityIdentity caller,
      TelemetryResolver telemetry,
      Absentees absentees,
      AcceptedOffers offers) {
    this.offers = offers;
    this.absentees = absentees;
    this.runQueue = runQueue;
    this.json = json;
    this.defaults = defaults;
    this.caller = caller;
    this.telemetry = telemetry;
  }

  /** Queues a run of the grid in the body, which is JSON or YAML whatever its media type says. */
  @POST
  @Path("/runs")
  @RolesAllowed(Roles.RUN)
  public Response submit(
      InputStream body, @RestHeader("Idempotency-Key") @Nullable String key, UriInfo uri)
      throws IOException {
    return submit(
        body.readAllBytes(), key, new RunParameters(uri.getQueryParameters(), List.of()), false);
  }

  /** Queues a run, or an offer. One with no document is on the grid of the plan in force. */
  Response submit(
      byte[] document, @Nullable String key, RunParameters parameters, boolean isOffer) {
    Idempotency idempotency = idempotency(key, parameters, document);
    // A repeat is answered before the document is read, which might no longer give the same grid.
    Optional<String> earlier = runQueue.repeated(idempotency);
    if (earlier.isPresent()) {
      return accepted(earlier.get());
    }
    absentees.requirePoolsFit(defaults.protocol());
    Submitted inForce = isOffer && document.length == 0 ? inForce(runQueue).request() : null;
    Grid grid =
        offers.addedTo(
            inForce != null
                ? inForce.grid()
                : GridFile.parse("the grid", document, telemetry, null, absentees::reserveKw));
    Terms terms = parameters.terms(defaults).withPacing(inForce != null && inForce.terms().paced());
    return accepted(
        runQueue.submit(
            grid,
            isOffer ? terms.forOffer(parameters.offer().on(grid)) : terms,
            parameters.name(),
            idempotency));
  }

  private Idempotency idempotency(@Nullable String key, RunParameters parameters, byte[] document) {
    if (key == null) {
      return Idempotency.NONE;
    }
    if (key.isBlank() || key.length() > LONGEST_KEY) {
      throw new BadInputException(
          "Idempotency-Key: give 1 to " + LONGEST_KEY + " characters, such as a UUID");
    }
    return Idempotency.of(key, parameters.digest(), Bytes.copyOf(document));
  }

  /** One page of runs, the newest first. */
  @GET
  @Path("/runs")
  public ObjectNode list(
      @RestQuery @Nullable String before,
      @RestQuery @Nullable String limit,
      @RestQuery @Nullable String metering) {
    if (metering != null && !metering.matches("true|false")) {
      throw new BadInputException("metering: give true or false");
    }
    boolean meters = "true".equals(metering);
    int size = (int) whole("limit", limit, DEFAULT_PAGE, LONGEST_PAGE);
    List<RunQueue.Line> runs =
        runQueue.list(whole("before", before, Long.MAX_VALUE, Integer.MAX_VALUE), size, meters);
    ObjectNode page = RunJson.object();
    ArrayNode lines = page.putArray("runs");
    runs.forEach(run -> lines.add(RunJson.line(run)));
    if (runs.size() == size && runs.get(size - 1).run().number() > 1) {
      page.put(
          "next",
          "/api/runs?limit="
              + size
              + "&before="
              + runs.get(size - 1).run().number()
              + (meters ? "&metering=true" : ""));
    }
    return page;
  }

  /** One run. */
  @GET
  @Path("/runs/{id}")
  public ObjectNode run(String id) {
    return json.whole(runQueue.view(id));
  }

  /** The grid that a run plans. */
  @GET
  @Path("/runs/{id}/grid")
  public ObjectNode grid(String id) {
    return GridWriter.IN_FULL.write(runQueue.view(id).request().grid());
  }

  /** Asks for a run to end. */
  @POST
  @Path("/runs/{id}/cancel")
  @RolesAllowed(Roles.RUN)
  public Response cancel(String id) {
    runQueue.cancel(id);
    return accepted(id);
  }

  /** The run whose plan is in force. */
  @GET
  @Path("/plan")
  public ObjectNode planInForce() {
    return json.whole(inForce(runQueue));
  }

  static RunView inForce(RunQueue runQueue) {
    return runQueue
        .planInForce()
        .orElseThrow(() -> Problem.of(404, "No run has adopted a plan yet.").exception());
  }

  /** What the caller may do. */
  @GET
  @Path("/caller")
  public ObjectNode caller() {
    return RunJson.object()
        .put("mayRun", caller.hasRole(Roles.RUN))
        .put("mayOffer", defaults.protocol().hasTrading())
        .put("mayTry", defaults.protocol().allows(Purpose.TRIAL));
  }

  private static Response accepted(String id) {
    // A path alone stays right behind a proxy.
    return Response.accepted(Map.of("id", id)).header("Location", "/api/runs/" + id).build();
  }

  private static long whole(String name, @Nullable String text, long otherwise, long most) {
    if (text == null) {
      return otherwise;
    }
    if (!text.matches("[1-9][0-9]{0,17}") || Long.parseLong(text) > most) {
      throw new BadInputException(name + ": give a whole number from 1 to " + most);
    }
    return Long.parseLong(text);
  }
}
