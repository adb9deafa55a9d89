package io.hushgrid.operator.run;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Terms;
import java.time.Instant;
import java.util.Map;

/**
 * Who takes part in a run.
 *
 * @param operator The operator's own key.
 * @param trust Whose certificates count.
 * @param aggregator The key that signs sums.
 * @param partitions The number of partitions of the shares topic.
 * @param groupPartitions The number of partitions of the groups topic; unused under protocol 1.
 * @param fleetSize How many agents are certified, or still follow a schedule; 0 if unknown, and
 *     enrolment then lasts until its deadline.
 * @param nodeSizes How many of them are at each node, by its id.
 */
public record Parties(
    SigningKey operator,
    Trust trust,
    Bytes aggregator,
    int partitions,
    int groupPartitions,
    int fleetSize,
    Map<String, Integer> nodeSizes) {
  /** A fleet at the root. */
  public Parties(
      SigningKey operator,
      Trust trust,
      Bytes aggregator,
      int partitions,
      int groupPartitions,
      int fleetSize) {
    this(operator, trust, aggregator, partitions, groupPartitions, fleetSize, Map.of());
  }

  Announcement announce(Grid grid, Terms terms, Instant now) {
    return new Announcement(
        now,
        now.plus(Run.LIFETIME),
        grid,
        terms,
        trust.authority(),
        aggregator,
        partitions,
        fleetSize,
        terms.protocol().hasGroups() ? groupPartitions : 0,
        grid.network().stream().mapToInt(node -> nodeSizes.getOrDefault(node.id(), 0)).toArray());
  }
}
