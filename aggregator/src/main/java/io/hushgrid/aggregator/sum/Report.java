package io.hushgrid.aggregator.sum;

import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.time.Instant;

/**
 * What one partition has found in a round.
 *
 * @param runId The run.
 * @param expiresAt When the run's state may be dropped.
 * @param round The query's round.
 * @param query The digest of the query's record.
 * @param members The size of the whole cohort.
 * @param partition The partition that reports.
 * @param finding What it found.
 * @param protocol The run's version of the protocol.
 * @param group The group.
 */
public record Report(
    String runId,
    Instant expiresAt,
    int round,
    Bytes query,
    int members,
    int partition,
    Report.Finding finding,
    Protocol protocol,
    int group) {
  /** Its form on the internal topic. */
  public static final Format<Report> FORMAT = new Format<>(Report.class, "report", 2);

  /** What a partition can find. */
  public sealed interface Finding permits Subtotal, Absent, TwoShares, Ended {}

  /**
   * All of the partition's members have answered.
   *
   * @param entries The sum of their shares, which is still masked.
   */
  record Subtotal(Bytes entries) implements Finding {}

  /**
   * Answers a roll call.
   *
   * @param attempt The roll call's number.
   * @param missing The places of the partition's members that have not answered.
   * @param early Whether it misses members whose deadline has not passed.
   */
  @AvroName("Roll")
  record Absent(int attempt, int[] missing, boolean early) implements Finding {}

  /**
   * A member has signed two different shares.
   *
   * @param place Its place.
   */
  @AvroName("Clash")
  record TwoShares(int place) implements Finding {}

  /** The run has ended. */
  record Ended() implements Finding {}

  GroupId id() {
    return new GroupId(protocol, runId, group);
  }
}
