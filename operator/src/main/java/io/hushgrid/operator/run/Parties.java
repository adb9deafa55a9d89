package io.hushgrid.operator.run;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Terms;
import java.time.Instant;

/**
 * Who takes part in a run.
 *
 * @param operator The operator's own key.
 * @param trust Whose certificates count.
 * @param aggregator The key that signs sums.
 * @param partitions The number of partitions of the shares topic.
 * @param groupPartitions The number of partitions of the groups topic; unused under protocol 1.
 * @param fleet Whom a run expects.
 */
public record Parties(
    SigningKey operator,
    Trust trust,
    Bytes aggregator,
    int partitions,
    int groupPartitions,
    ExpectedFleet fleet) {

  Announcement announce(Grid grid, Terms terms, Instant now) {
    return new Announcement(
        now,
        now.plus(Run.LIFETIME),
        grid,
        terms,
        trust.authority(),
        aggregator,
        partitions,
        fleet.gateways(),
        terms.protocol().hasGroups() ? groupPartitions : 0,
        fleet.gatewaysByNode(grid),
        terms.protocol().hasPools() ? fleet.announced(grid) : Announcement.Expected.NOTHING);
  }
}
