package io.hushgrid.operator.openadr;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.util.Arrays;
import java.util.List;

/**
 * Writes a plan's totals as the bodies of requests that create events.
 *
 * @param programId The program that the events are for.
 * @param number The run's number, by which a later plan's event goes before an earlier one's where
 *     they overlap.
 */
public record OpenAdrEvent(String programId, String runId, long number, Horizon horizon) {
  private static final String DRAW = "DISPATCH_SETPOINT";

  // The standard's set points cannot be negative, and its export limit would ask for nothing while
  // it capped a site's PV. So feeding in takes a private type, which the standard allows.
  private static final String FEED_IN = "HUSHGRID_FEED_IN_SETPOINT";

  /**
   * A lower number is a higher priority. Counting down from far above 0 lets any event of the
   * utility's own go first.
   */
  private static final long FIRST_PRIORITY = 1_000_000_000;

  /** The event for the agents at one node, which targets that node's id. */
  public ObjectNode ofNode(String node, double[] aggregateKw) {
    ObjectNode event = of(aggregateKw);
    event.put("eventName", "Hushgrid plan " + runId + " at " + node).putArray("targets").add(node);
    return event;
  }

  /**
   * The event for a plan, with one interval for each period, in kW to the nearest watt.
   *
   * @throws BadInputException if OpenADR would refuse the program's id
   */
  public ObjectNode of(double[] aggregateKw) {
    if (!programId.matches("[a-zA-Z0-9_-]{1,128}")) {
      throw new BadInputException(
          "programID has 1 to 128 letters, digits, hyphens and underscores");
    }
    double[] kw = Arrays.stream(aggregateKw).map(exact -> Math.rint(exact * 1000) / 1000).toArray();
    List<String> types =
        Arrays.stream(kw).anyMatch(total -> total < 0) ? List.of(DRAW, FEED_IN) : List.of(DRAW);
    ObjectNode event =
        JsonNodeFactory.instance
            .objectNode()
            .put("programID", programId)
            .put("eventName", "Hushgrid plan " + runId)
            .put("priority", Math.max(1, FIRST_PRIORITY - number));
    ArrayNode descriptors = event.putArray("payloadDescriptors");
    types.forEach(
        type ->
            descriptors
                .addObject()
                .put("objectType", "EVENT_PAYLOAD_DESCRIPTOR")
                .put("payloadType", type)
                .put("units", "KW"));
    event
        .putObject("intervalPeriod")
        .put("start", horizon.start().toString())
        .put("duration", horizon.step().toString());
    ArrayNode intervals = event.putArray("intervals");
    for (int t = 0; t < kw.length; t++) {
      ArrayNode payloads = intervals.addObject().put("id", t).putArray("payloads");
      for (String type : types) {
        payloads
            .addObject()
            .put("type", type)
            .putArray("values")
            .add(Math.max(0, type.equals(DRAW) ? kw[t] : -kw[t]));
      }
    }
    return event;
  }
}
