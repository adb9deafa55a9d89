package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Duration;
import java.time.Instant;

/**
 * Begins a group's chain. It repeats what an aggregator needs of the announcement, so that the
 * aggregator reads the group's partition alone. Agents and audits hold it to the announcement.
 *
 * @param expiresAt When the run expires.
 * @param periods The number of periods, T.
 * @param aggregator The Ed25519 key that signs this run's sums.
 * @param partitions The number of partitions of the shares topic.
 * @param groupPartitions The number of partitions of the groups topic.
 * @param roundDeadline Milliseconds that members have to answer a query, on the aggregator's clock.
 */
public record GroupOpened(
    Instant expiresAt,
    int periods,
    Bytes aggregator,
    int partitions,
    int groupPartitions,
    Duration roundDeadline)
    implements RoundEvent {

  /** The only opening that agrees with an announcement. */
  public static GroupOpened of(Announcement run) {
    return new GroupOpened(
        run.expiresAt(),
        run.grid().horizon().periods(),
        run.aggregator(),
        run.partitions(),
        run.groupPartitions(),
        run.terms().roundDeadline());
  }
}
