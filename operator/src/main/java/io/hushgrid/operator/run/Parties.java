package io.hushgrid.operator.run;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Terms;
import java.time.Instant;
import java.util.Optional;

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

  /** Why they cannot enrol in a run, if anything keeps them from it. */
  Optional<String> obstacle(Protocol protocol, Instant now) {
    if (trust.isStale(now)) {
      return Optional.of(
          "the operator's revocation list has expired, and it is set to require a fresh one");
    }
    return fleet.hasCertifiedPool() && !protocol.hasPools()
        ? Optional.of(
            "the roster has pools, which need protocol 3, and this run uses protocol " + protocol)
        : Optional.empty();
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
        fleet.gateways(),
        terms.protocol().hasGroups() ? groupPartitions : 0,
        fleet.gatewaysByNode(grid),
        terms.protocol().hasPools() ? fleet.announced(grid) : Announcement.Expected.NOTHING);
  }
}
