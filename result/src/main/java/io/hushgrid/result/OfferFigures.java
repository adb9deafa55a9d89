package io.hushgrid.result;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.OfferStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What an offer's curve comes to, and the document {@code offer.json}.
 *
 * @param run The offer's run.
 * @param asked What it was asked.
 * @param curve What it found.
 */
public record OfferFigures(RunResult run, OfferAsked asked, OfferCurve curve) {
  /** What every reader should know of an offer. */
  public static final String RELAXED =
      "The steps are planned without least charging powers, limits on starts, or whole runs of appliances. With such devices, holding a step can cost more.";

  /** Those of a run that has ended as an offer. */
  public static Optional<OfferFigures> of(RunResult result) {
    return result
        .outcome()
        .map(ended -> ended.result().offer())
        .flatMap(
            found ->
                Optional.ofNullable(result.announcement().terms().offer())
                    .map(asked -> new OfferFigures(result, asked, found)));
  }

  /** The run's periods. */
  public Horizon horizon() {
    return run.announcement().grid().horizon();
  }

  /** The node's id; empty for the connection. */
  public String node() {
    return asked.node() == 0 ? "" : run.announcement().grid().network().get(asked.node() - 1).id();
  }

  /** The offer in words. */
  public String title() {
    return "Holding %s %s from %s to %s"
        .formatted(
            asked.node() == 0 ? "the connection" : node(),
            asked.up() ? "higher" : "lower",
            horizon().format(horizon().startOf(asked.first())),
            horizon().format(horizon().startOf(asked.first() + asked.periods())));
  }

  /** The steps as a table of texts, under its header. */
  public List<List<String>> table() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "Step, kW", "Extra cost", "At least", "At most", "Per kWh", "Rebound, kW")));
    for (OfferStep step : curve.steps()) {
      JsonNode json = json(step);
      rows.add(
          Stream.concat(
                  Stream.of(ReportWording.quantity(step.kw())),
                  Stream.of(
                          "extraCost", "extraCostLow", "extraCostHigh", "pricePerKwh", "reboundKw")
                      .map(
                          field ->
                              json.has(field)
                                  ? ReportWording.amount(json.get(field).asDouble())
                                  : step.cost() == null ? "no plan" : "n/a"))
              .toList());
    }
    return rows;
  }

  /** The document as a tree. */
  public ObjectNode json() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("formatVersion", 1)
            .put("node", asked.node() == 0 ? null : node())
            .put("direction", asked.up() ? "up" : "down")
            .put("from", horizon().format(horizon().startOf(asked.first())))
            .put("until", horizon().format(horizon().startOf(asked.first() + asked.periods())))
            .put("baselineKw", asked.baselineKw())
            .put("cost", curve.free().cost())
            .put("rounds", run.rounds())
            .put("mostKw", curve.mostKw())
            .put("relaxed", true);
    Arrays.stream(curve.free().flowKw()).forEach(json.putArray("flowKw")::add);
    json.putArray("steps").addAll(curve.steps().stream().map(this::json).toList());
    return json.removeNulls();
  }

  /** A difference of two costs carries the gaps of both. */
  private ObjectNode json(OfferStep step) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("kw", step.kw());
    Double cost = step.cost();
    if (cost == null) {
      return json;
    }
    OfferStep free = curve.free();
    double freeCost = requireNonNull(free.cost());
    double extra = Math.max(0, cost - freeCost);
    json.put("extraCost", extra)
        .put(
            "extraCostLow",
            step.lowerBound() == null ? 0 : Math.max(0, step.lowerBound() - freeCost))
        .put(
            "extraCostHigh",
            free.lowerBound() == null ? null : (Double) Math.max(0, cost - free.lowerBound()))
        .put("pricePerKwh", extra / (step.kw() * asked.periods() * horizon().hours()))
        .put(
            "reboundKw",
            IntStream.range(0, step.flowKw().length)
                .filter(t -> t < asked.first() || t >= asked.first() + asked.periods())
                .mapToDouble(t -> asked.sign() * (free.flowKw()[t] - step.flowKw()[t]))
                .reduce(0, Math::max));
    Arrays.stream(step.flowKw()).forEach(json.putArray("flowKw")::add);
    return json.removeNulls();
  }
}
