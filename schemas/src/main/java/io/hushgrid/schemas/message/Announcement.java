package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;

/**
 * Opens a run. Its digest is what agents sign their run keys with.
 *
 * @param announcedAt When the operator opened the run.
 * @param expiresAt When agents erase their run keys, if the run has not ended.
 * @param grid The whole of the operator's problem.
 * @param terms How the run is to be carried out.
 * @param authority The Ed25519 key of the authority whose certificates count.
 * @param aggregator The Ed25519 key that signs this run's sums.
 * @param partitions A member sends its shares to partition (place mod partitions).
 * @param fleetSize How many certified agents the operator expects; 0 when it does not know.
 * @param groupPartitions A group's records are on partition (group mod groupPartitions) of the
 *     groups topic; 0 under protocol 1.
 * @param nodeSizes How many of the expected agents are at each node of the network, in the grid's
 *     order; may be empty.
 */
public record Announcement(
    Instant announcedAt,
    Instant expiresAt,
    Grid grid,
    Terms terms,
    Bytes authority,
    Bytes aggregator,
    int partitions,
    int fleetSize,
    int groupPartitions,
    int[] nodeSizes)
    implements RoundEvent {
  /** An announcement that expects no agent at any node. */
  public Announcement(
      Instant announcedAt,
      Instant expiresAt,
      Grid grid,
      Terms terms,
      Bytes authority,
      Bytes aggregator,
      int partitions,
      int fleetSize,
      int groupPartitions) {
    this(
        announcedAt,
        expiresAt,
        grid,
        terms,
        authority,
        aggregator,
        partitions,
        fleetSize,
        groupPartitions,
        new int[0]);
  }

  /** An announcement under protocol 1. */
  public Announcement(
      Instant announcedAt,
      Instant expiresAt,
      Grid grid,
      Terms terms,
      Bytes authority,
      Bytes aggregator,
      int partitions,
      int fleetSize) {
    this(announcedAt, expiresAt, grid, terms, authority, aggregator, partitions, fleetSize, 0);
  }
}
