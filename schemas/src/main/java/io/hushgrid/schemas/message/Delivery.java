package io.hushgrid.schemas.message;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * What the fleet drew in one period, for pipelines.
 *
 * @param runId The metering run.
 * @param outcome The digest of the record that ended it.
 * @param start When the period began.
 * @param step Its length.
 * @param planRunId The run whose plan was in force.
 * @param nodes The root, and then each node.
 */
public record Delivery(
    String runId,
    Bytes outcome,
    Instant start,
    Duration step,
    String planRunId,
    List<NodeDelivery> nodes)
    implements Message {
  /** The record that a metering run's outcome, which has this digest, calls for. */
  public static Delivery of(String runId, Announcement run, Outcome ended, Bytes digest) {
    Horizon period = run.grid().horizon();
    return new Delivery(
        runId,
        digest,
        period.start(),
        period.step(),
        requireNonNull(run.terms().metering()).planRunId(),
        ended.result().deliveries());
  }

  /** The whole fleet, and the connection. */
  public NodeDelivery root() {
    return nodes.get(0);
  }
}
