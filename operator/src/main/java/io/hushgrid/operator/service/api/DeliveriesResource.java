package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.metering.Deliveries;
import io.hushgrid.operator.service.MeteringLoop;
import io.hushgrid.result.ResultJson;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** What the fleet really drew. */
@Path("/api/deliveries")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
public class DeliveriesResource {
  private final MeteringLoop metering;
  private final ZoneId zone;

  DeliveriesResource(MeteringLoop metering, ZoneId zone) {
    this.metering = metering;
    this.zone = zone;
  }

  /** The metered periods between two times, or of the last day, with the month's peak. */
  @GET
  public ObjectNode list(
      @RestQuery @Nullable String from,
      @RestQuery @Nullable String until,
      @RestQuery @Nullable String node) {
    Instant now = Instant.now();
    Instant end = time("until", until, now);
    Deliveries all = metering.deliveries();
    ObjectNode json =
        RunJson.object().put("enabled", metering.isEnabled()).put("zone", zone.getId());
    all.peakOfMonth(now.atZone(zone))
        .ifPresent(
            peak ->
                json.putObject("peak")
                    .put("kw", peak.root().flowKw())
                    .put("start", peak.start().toString()));
    ArrayNode periods = json.putArray("periods");
    for (Delivery one : all.between(time("from", from, end.minus(Duration.ofDays(1))), end)) {
      periods
          .addObject()
          .put("start", one.start().toString())
          .put("step", one.step().toString())
          .put("runId", one.runId())
          .put("planRunId", one.planRunId())
          .set(
              "nodes",
              ResultJson.deliveries(
                  one.nodes().stream()
                      .filter(at -> node == null || at.id().equals(node))
                      .toList()));
    }
    return json;
  }

  /** Has the month's peak count only the periods from now on. */
  @POST
  @Path("/reset-peak")
  @RolesAllowed(Roles.RUN)
  public void resetPeak() {
    if (!metering.isEnabled()) {
      throw Problem.of(409, "Metering is off, so the peak follows from the plans.").exception();
    }
    metering.resetPeak();
  }

  private static Instant time(String name, @Nullable String text, Instant otherwise) {
    try {
      // In a query, the plus of an offset reads as a space.
      return text == null ? otherwise : OffsetDateTime.parse(text.replace(' ', '+')).toInstant();

    } catch (DateTimeParseException e) {
      throw new BadInputException(
          name + ": give a time with its offset, such as 2025-05-12T18:00+02:00", e);
    }
  }
}
