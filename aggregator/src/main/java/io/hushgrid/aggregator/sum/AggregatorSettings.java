package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;

/**
 * Who an aggregator is and whom it serves.
 *
 * @param key The key that signs its sums.
 * @param operator The public key of the operator.
 * @param partitions The number of partitions of the shares topic.
 * @param groupPartitions The number of partitions of the groups topic; 0 if it is not read.
 * @param earlyBytes The room in each partition for members' shares that come before their query.
 *     Shares from signers not yet known as members have as much again, apart.
 */
public record AggregatorSettings(
    SigningKey key, Bytes operator, int partitions, int groupPartitions, long earlyBytes) {
  /** Room for about 1,300 early shares of 96 periods and 32 orderings in each partition. */
  public static final long DEFAULT_EARLY_BYTES = 32L << 20;

  /** Refuses settings that could sum nothing. */
  public AggregatorSettings {
    if (partitions < 1 || earlyBytes < 0) {
      throw new IllegalArgumentException(
          "an aggregator needs at least one partition, and room that is not negative");
    }
  }

  /** Settings with the default room for early shares. */
  public AggregatorSettings(SigningKey key, Bytes operator, int partitions, int groupPartitions) {
    this(key, operator, partitions, groupPartitions, DEFAULT_EARLY_BYTES);
  }
}
