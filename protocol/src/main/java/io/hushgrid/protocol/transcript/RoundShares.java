package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Total;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds each round's shares in the partitions, and sets aside what the aggregator would.
 *
 * <p>A member may put anything among its true shares, even a share for a query that it has guessed
 * before the operator asked it. So one member's later shares are held back and read past. Only a
 * second member's shows that a partition has gone on to a later round.
 */
final class RoundShares {
  private static final long MOST_HELD_BYTES = 64L << 20;

  private record Asked(int round, Bytes digest, int length, Cohort cohort) {}

  private record Held(PartitionCursor.Item<Share> item, int partition) {}

  private final IntFunction<PartitionCursor<Share>> open;
  private final int partitions;
  private final int protocol;
  private final Map<Bytes, Integer> roundOfQuery;
  private final Rejections rejections;
  private final Map<Integer, PartitionCursor<Share>> cursors = new HashMap<>();
  private final Map<Integer, Deque<Held>> heldByRound = new HashMap<>();
  private final Map<Integer, Bytes> memberAhead = new HashMap<>();
  private final Map<Integer, Bytes> firstShares = new HashMap<>();
  private final Map<Integer, Integer> found = new HashMap<>();
  private @Nullable Asked current;
  // A second share for a round may trail that round's total.
  private @Nullable Asked previous;
  private long[] sum = new long[0];
  private boolean equivocated;
  private long heldBytes;
  private int partition;

  /**
   * Reads the shares of a run.
   *
   * @param roundOfQuery the round of every query that the operator asked in it, by digest
   */
  RoundShares(
      IntFunction<PartitionCursor<Share>> open,
      Announcement run,
      Map<Bytes, Integer> roundOfQuery,
      Rejections rejections) {
    this.open = open;
    this.partitions = run.partitions();
    this.protocol = run.terms().protocol();
    this.roundOfQuery = roundOfQuery;
    this.rejections = rejections;
  }

  void asked(Query query, Bytes digest, int length, Cohort cohort) {
    previous = current;
    current = new Asked(query.round(), digest, length, cohort);
    firstShares.clear();
    found.clear();
    memberAhead.clear();
    sum = new long[length];
    equivocated = false;
    partition = 0;
  }

  /** Whether a total differs from the first shares, and no second share explains that yet. */
  boolean contradict(Sum stated) {
    return current != null
        && stated.query().equals(current.digest)
        && stated.tally() instanceof Total total
        && !equivocated
        && !Entries.pack(sum).equals(total.entries());
  }

  /**
   * The open round's next share.
   *
   * @param summed whether the round has a total, so that every member's share must be there
   * @param thorough whether to read on when each member's share has been found
   */
  Optional<Envelope> next(boolean summed, boolean thorough) {
    Asked asked = current;
    if (asked == null) {
      return Optional.empty();
    }
    Optional<PartitionCursor.Item<Share>> share = nextHeld(asked);
    while (share.isEmpty() && partition < Math.min(partitions, asked.cohort.size())) {
      share = nextInPartition(asked, summed, thorough);
      partition += share.isEmpty() ? 1 : 0;
    }
    share.ifPresentOrElse(item -> count(item, asked), () -> partition = 0);
    return share.map(PartitionCursor.Item::record);
  }

  private Optional<PartitionCursor.Item<Share>> nextHeld(Asked asked) {
    Deque<Held> due = heldByRound.getOrDefault(asked.round, new ArrayDeque<>());
    while (!due.isEmpty()) {
      Held held = due.remove();
      heldBytes -= bytesOf(held.item);
      try {
        check(held.item, held.partition);
        return Optional.of(held.item);
      } catch (Rejection rejection) {
        rejections.count(rejection);
      }
    }
    heldByRound.remove(asked.round);
    return Optional.empty();
  }

  private Optional<PartitionCursor.Item<Share>> nextInPartition(
      Asked asked, boolean summed, boolean thorough) {
    int members = (asked.cohort.size() - partition - 1) / partitions + 1;
    boolean lacking = found.getOrDefault(partition, 0) < members;
    PartitionCursor<Share> cursor = cursors.computeIfAbsent(partition, open::apply);
    while (lacking || thorough) {
      Optional<PartitionCursor.Item<Share>> next =
          cursor.next(
              item -> !isLater(item, asked) || (summed && lacking) || mayReadPast(item),
              item -> {
                if (!isLater(item, asked)) {
                  check(item, partition);
                }
              });
      if (next.isEmpty() || !isLater(next.get(), asked)) {
        return next;
      }
      hold(next.get());
    }
    return Optional.empty();
  }

  private boolean isLater(PartitionCursor.Item<Share> item, Asked asked) {
    Share share = item.message();
    return share.round() > asked.round
        && roundOfQuery.getOrDefault(share.query(), 0) == share.round()
        && asked.cohort.placeOf(item.record().signer()).isPresent()
        && item.record().isSigned();
  }

  private boolean mayReadPast(PartitionCursor.Item<Share> later) {
    Bytes signer = later.record().signer();
    return heldBytes < MOST_HELD_BYTES
        && memberAhead.getOrDefault(partition, signer).equals(signer);
  }

  private void hold(PartitionCursor.Item<Share> later) {
    memberAhead.putIfAbsent(partition, later.record().signer());
    if (heldBytes < MOST_HELD_BYTES) {
      heldBytes += bytesOf(later);
      heldByRound
          .computeIfAbsent(later.message().round(), round -> new ArrayDeque<>())
          .add(new Held(later, partition));
    } else {
      rejections.count(new Rejection(Reason.TOO_EARLY, "too many shares precede their rounds"));
    }
  }

  private static long bytesOf(PartitionCursor.Item<Share> item) {
    return 512 + 2L * item.record().body().length();
  }

  private void count(PartitionCursor.Item<Share> item, Asked asked) {
    Share share = item.message();
    if (share.round() == asked.round) {
      Bytes first = firstShares.putIfAbsent(share.place(), item.record().digest());
      if (first == null) {
        Entries.addTo(sum, share.masked());
        found.merge(Cohort.partitionOf(share.place(), partitions), 1, Integer::sum);
      } else {
        equivocated |= !first.equals(item.record().digest());
      }
    }
  }

  private void check(PartitionCursor.Item<Share> item, int readFrom) {
    Share share = item.message();
    Asked asked = current != null && current.round == share.round() ? current : previous;
    if (asked == null || asked.round != share.round()) {
      throw new Rejection(Reason.LATE, "the share's round is not open");
    }
    item.record().requireProtocol(protocol);
    Rejection.require(
        share.query().equals(asked.digest)
            && share.group() == 0
            && share.place() >= 0
            && share.place() < asked.cohort.size()
            && Cohort.partitionOf(share.place(), partitions) == readFrom,
        Reason.FOREIGN,
        "the share is for another query, place or partition");
    PartitionCursor.requireSigned(item.record(), asked.cohort.member(share.place()).key());
    Rejection.require(
        share.masked().length() == (long) asked.length * Long.BYTES,
        Reason.WRONG_LENGTH,
        "the share does not fit its query");
  }
}
