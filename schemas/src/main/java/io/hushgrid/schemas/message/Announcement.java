package io.hushgrid.schemas.message;

import io.hushgrid.schemas.AvroInline;
import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import java.util.List;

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
 * @param fleetSize How many gateways the operator expects; 0 when it does not know.
 * @param groupPartitions A group's records are on partition (group mod groupPartitions) of the
 *     groups topic; 0 under protocol 1.
 * @param nodeSizes How many of the expected agents are at each node of the network, in the grid's
 *     order; may be empty.
 * @param expected What protocol 3 adds to that.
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
    int[] nodeSizes,
    Announcement.Expected expected)
    implements RoundEvent {
  /**
   * Who may enrol, and what they draw meanwhile.
   *
   * @param members How many gateways and pools hold a certificate; 0 when that is not known.
   * @param pools The pools, which {@code fleetSize} and {@code nodeSizes} do not count.
   * @param standing An entry for each node that has had a plan.
   */
  @AvroInline
  public record Expected(int members, List<ExpectedPool> pools, List<StandingLoad> standing) {
    /** What an earlier protocol says. */
    public static final Expected NOTHING = new Expected(0, List.of(), List.of());
  }

  /** Refuses a horizon that no role could serve. */
  public Announcement {
    grid.horizon().forOneRun();
  }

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
        new int[0],
        Expected.NOTHING);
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
