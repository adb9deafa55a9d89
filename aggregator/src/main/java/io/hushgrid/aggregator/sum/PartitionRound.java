package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One partition's state in a run.
 *
 * @param expiresAt When this may be dropped.
 * @param sequence The latest notice taken.
 * @param round The latest round that was opened; the greatest integer once the run has ended.
 * @param query The digest of that round's query while it is open; otherwise empty.
 * @param members The size of the whole cohort.
 * @param counted How many of this partition's members have answered.
 * @param sum The sum of their shares.
 * @param dueAt From when members may be reported missing; null for at once.
 * @param protocol The run's version of the protocol, if the schema of its shares does not show it.
 */
record PartitionRound(
    Instant expiresAt,
    long sequence,
    int round,
    Bytes query,
    int members,
    int counted,
    Bytes sum,
    @Nullable Instant dueAt,
    @Nullable Protocol protocol) {
  static final Format<PartitionRound> FORMAT =
      new Format<>(PartitionRound.class, "partition-round", 3);
  static final int ENDED = Integer.MAX_VALUE;

  static PartitionRound closed(Notice notice, int round) {
    return new PartitionRound(
        notice.expiresAt(), notice.sequence(), round, Bytes.EMPTY, 0, 0, Bytes.EMPTY, null, null);
  }

  static PartitionRound opened(Notice notice, Notice.Open open, Instant now) {
    return new PartitionRound(
        notice.expiresAt(),
        notice.sequence(),
        open.round(),
        open.query(),
        open.members(),
        0,
        Entries.pack(new long[open.length()]),
        open.deadline().isZero() ? null : now.plus(open.deadline()),
        Topic.SHARES.isNewIn(notice.protocol()) ? null : notice.protocol());
  }

  boolean isDue(Instant now) {
    return dueAt == null || !now.isBefore(dueAt);
  }

  boolean isOpen(int someRound) {
    return someRound == round && query.length() > 0;
  }

  PartitionRound at(long newSequence) {
    return new PartitionRound(
        expiresAt, newSequence, round, query, members, counted, sum, dueAt, protocol);
  }

  /** The state with one more share, which has the right length. */
  PartitionRound plus(Bytes masked) {

    return new PartitionRound(
        expiresAt,
        sequence,
        round,
        query,
        members,
        counted + 1,
        Entries.plus(sum, masked),
        dueAt,
        protocol);
  }
}
