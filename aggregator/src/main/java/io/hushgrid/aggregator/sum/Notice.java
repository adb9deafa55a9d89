package io.hushgrid.aggregator.sum;

import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * What one partition needs to know of a checked record of the operator.
 *
 * @param runId The run.
 * @param expiresAt When the run's state may be dropped.
 * @param sequence The record's position in its run, by which a repeat is known.
 * @param event What the partition must do.
 * @param protocol The run's version of the protocol.
 * @param group The group.
 */
public record Notice(
    String runId,
    Instant expiresAt,
    long sequence,
    Notice.Event event,
    Protocol protocol,
    int group) {
  /** Its form on the internal topic. */
  public static final Format<Notice> FORMAT = new Format<>(Notice.class, "notice", 2);

  /** What a partition must do. */
  public sealed interface Event permits Members, Open, Call, End {}

  /**
   * The partition's members in one chunk of a cohort.
   *
   * @param first Whether the chunk starts a cohort, and so closes any round.
   * @param last Whether it completes the cohort.
   * @param places The members' places.
   * @param keys Their signing keys.
   */
  @AvroName("Seats")
  record Members(boolean first, boolean last, int[] places, List<Bytes> keys) implements Event {}

  /**
   * Opens a round, and closes the one before it.
   *
   * @param round The query's round.
   * @param query The digest of the query's record.
   * @param length The number of entries in a share.
   * @param members The size of the whole cohort.
   * @param deadline How long before a member may be reported missing; zero under protocol 1.
   */
  record Open(int round, Bytes query, int length, int members, Duration deadline)
      implements Event {}

  /**
   * Asks who has not answered.
   *
   * @param round The overdue round.
   * @param attempt The roll call's number.
   */
  record Call(int round, int attempt) implements Event {}

  /** The run has ended. */
  record End() implements Event {}

  GroupId id() {
    return new GroupId(protocol, runId, group);
  }
}
