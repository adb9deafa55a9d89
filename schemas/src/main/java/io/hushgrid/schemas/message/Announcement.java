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
    int groupPartitions)
    implements RoundEvent {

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
