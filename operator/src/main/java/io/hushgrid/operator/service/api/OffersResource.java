package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.service.AcceptedOffer;
import io.hushgrid.operator.service.AcceptedOffers;
import io.hushgrid.operator.service.MeteringLoop;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.planning.grid.OfferOptions;
import io.hushgrid.result.OfferFigures;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NodeDelivery;
import io.hushgrid.schemas.message.OfferStep;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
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
import java.util.Arrays;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Asks for, accepts and withdraws offers, and shows whether they were met. */
@Path("/api/offers")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
public class OffersResource {
  private final RunsResource runs;
  private final RunQueue runQueue;
  private final AcceptedOffers offers;
  private final MeteringLoop metering;

  OffersResource(
      RunsResource runs, RunQueue runQueue, AcceptedOffers offers, MeteringLoop metering) {
    this.runs = runs;
    this.runQueue = runQueue;
    this.offers = offers;
    this.metering = metering;
  }

  /** Queues a trial that prices an offer. */
  @POST
  @RolesAllowed(Roles.RUN)
  public Response offer(
      @Nullable InputStream body, @RestHeader("Idempotency-Key") @Nullable String key, UriInfo uri)
      throws IOException {
    return runs.submit(
        body == null ? new byte[0] : body.readAllBytes(),
        key,
        new RunParameters(uri.getQueryParameters(), OfferOptions.NAMES),
        true);
  }

  /** The accepted offers. */
  @GET
  public ObjectNode list() {
    ObjectNode json = RunJson.object();
    json.putArray("accepted").addAll(offers.all().stream().map(this::json).toList());
    return json;
  }

  /** Has every later run keep one of an offer's steps. */
  @POST
  @Path("/{id}/accept")
  @RolesAllowed(Roles.RUN)
  public ObjectNode accept(
      String id, @RestQuery @Nullable String kw, @RestQuery @Nullable String penaltyPricePerKwh) {
    OfferFigures offer =
        OfferFigures.of(runQueue.view(id).result())
            .orElseThrow(() -> Problem.of(409, "This run has not ended as an offer.").exception());
    double stepKw = number(kw);
    OfferStep step =
        offer.curve().steps().stream()
            .filter(one -> one.kw() == stepKw && one.cost() != null)
            .findAny()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "kw: give one of the steps that have a plan, which are "
                            + offer.curve().steps().stream()
                                .filter(one -> one.cost() != null)
                                .map(OfferStep::kw)
                                .toList()));
    double price = number(penaltyPricePerKwh);
    if (!(price > 0 && price <= GridFile.MAX_PENALTY)) {
      throw new BadInputException(
          "penaltyPricePerKwh: give what a kWh that is missed costs, above 0 and at most 1,000,000");
    }
    if (runQueue.hasOpen(open -> open.purpose().isAdopted() && !open.isRolling())) {
      throw Problem.of(
              409, "A live run is open that would not keep the offer. Accept once it has ended.")
          .exception();
    }
    AcceptedOffer accepted = AcceptedOffer.of(id, offer, step.kw(), price);
    offers.accept(accepted);
    return json(accepted);
  }

  /** Frees later runs of an offer. */
  @POST
  @Path("/{id}/withdraw")
  @RolesAllowed(Roles.RUN)
  public void withdraw(String id) {
    if (!offers.withdraw(id)) {
      throw Problem.of(404, "No such offer is accepted.").exception();
    }
  }

  private static double number(@Nullable String text) {
    return text != null && text.matches("[0-9]{1,12}(\\.[0-9]{1,20})?")
        ? Double.parseDouble(text)
        : Double.NaN;
  }

  private ObjectNode json(AcceptedOffer offer) {
    Horizon window = offer.window();
    ObjectNode json =
        RunJson.object()
            .put("id", offer.id())
            .put("node", offer.node().isEmpty() ? null : offer.node())
            .put("direction", offer.up() ? "up" : "down")
            .put("kw", offer.stepKw())
            .put("from", window.format(window.start()))
            .put("until", window.format(window.end()))
            .put("penaltyPricePerKwh", offer.pricePerKwh());
    Arrays.stream(offer.kw()).forEach(json.putArray("flowKw")::add);
    int metered = 0;
    double missedKwh = 0;
    for (Delivery period : metering.deliveries().between(window.start(), window.end())) {
      double heldKw =
          offer.kwBetween(period.start(), period.start().plus(period.step())).orElseThrow();
      for (NodeDelivery at :
          period.nodes().stream().filter(one -> one.id().equals(offer.node())).toList()) {
        metered++;
        missedKwh +=
            Math.max(0, offer.up() ? heldKw - at.flowKw() : at.flowKw() - heldKw)
                * (double) period.step().toSeconds()
                / 3600;
      }
    }
    return json.put("meteredPeriods", metered)
        .put("missedKwh", metered == 0 ? null : (Double) missedKwh)
        .removeNulls();
  }
}
