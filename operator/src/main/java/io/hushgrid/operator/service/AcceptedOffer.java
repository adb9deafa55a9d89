package io.hushgrid.operator.service;

import io.hushgrid.result.OfferFigures;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A step of an offer that later runs keep.
 *
 * @param id The offer's run.
 * @param node Its id; empty for the connection.
 * @param window The periods in which it holds.
 * @param up Whether the flow is to be at least its kW, and not at most.
 * @param stepKw The step.
 * @param kw The flow in each period of the window.
 * @param pricePerKwh Paid on each kWh by which it is missed.
 */
public record AcceptedOffer(
    String id,
    String node,
    Horizon window,
    boolean up,
    double stepKw,
    double[] kw,
    double pricePerKwh) {
  /** One of an offer's steps. */
  public static AcceptedOffer of(String id, OfferFigures offer, double stepKw, double pricePerKwh) {
    OfferAsked asked = offer.asked();
    return new AcceptedOffer(
        id,
        offer.node(),
        offer.horizon().part(asked.first(), asked.periods()),
        asked.up(),
        stepKw,
        asked
            .window()
            .mapToDouble(t -> asked.heldKw(stepKw, t, offer.curve().free().flowKw()))
            .toArray(),
        pricePerKwh);
  }

  /** Its name among a grid's commitments. */
  public String name() {
    return "offer " + id;
  }

  /** The strictest flow that it asks for between two times, if it holds at any of them. */
  public OptionalDouble kwBetween(Instant from, Instant to) {
    DoubleStream within =
        IntStream.range(0, kw.length)
            .filter(t -> window.startOf(t).isBefore(to) && window.startOf(t + 1).isAfter(from))
            .mapToDouble(t -> kw[t]);
    return up ? within.max() : within.min();
  }

  /** A grid that keeps it. */
  Grid addedTo(Grid grid) {
    Horizon horizon = grid.horizon();
    if (!window.start().isBefore(horizon.end()) || !window.end().isAfter(horizon.start())) {
      return grid;
    }
    int number = grid.network().stream().map(NetworkNode::id).toList().indexOf(node) + 1;
    if (node.isEmpty() ? grid.connection() == null : number == 0) {
      throw new BadInputException(
          "the accepted "
              + name()
              + " holds at "
              + (node.isEmpty() ? "the connection" : Wording.quote(node))
              + ", which this grid lacks; add that, or withdraw the offer");
    }
    double[] heldKw = new double[horizon.periods()];
    double[] price = new double[heldKw.length];
    double[] none = new double[heldKw.length];
    for (int t = 0; t < heldKw.length; t++) {
      OptionalDouble asked = kwBetween(horizon.startOf(t), horizon.startOf(t + 1));
      heldKw[t] = asked.orElse(0);
      price[t] = asked.isPresent() ? pricePerKwh : 0;
    }
    return grid.with(
        new FlowCommitment(name(), number, heldKw, up ? none : price, up ? price : none, true, 0));
  }
}
