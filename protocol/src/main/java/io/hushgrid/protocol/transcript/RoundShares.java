package io.hushgrid.protocol.transcript;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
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
import java.util.stream.IntStream;

/**
 * Finds each round's shares in the partitions, and sets aside what the aggregator would.
 *
 * <p>A member may put anything among its true shares, even a share for a query that it has guessed
 * before the operator asked it. So one member's later shares are held back and read past. Only a
 * second member's shows that a partition has gone on to a later round.
 */
final class RoundShares {
  private static final long MOST_HELD_BYTES = 64L << 20;

  /** One group's query, and the first shares that have come for it. */
  private static final class Asked {
    final Bytes digest;
    final Cohort cohort;
    final long[] sum;
    final Map<Integer, Bytes> firstShares = new HashMap<>();
    boolean equivocated;

    Asked(Bytes digest, int length, Cohort cohort) {
      this.digest = digest;
      this.cohort = cohort;
      sum = new long[length];
    }
  }

  private record Round(int number, Map<Integer, Asked> groups) {}

  private record Held(PartitionCursor.Item<Share> item, int partition) {}

  private final IntFunction<PartitionCursor<Share>> open;
  private final int partitions;
  private final Protocol protocol;
  private final Map<Bytes, Integer> roundOfQuery;
  private final Rejections rejections;
  private final Map<Integer, PartitionCursor<Share>> cursors = new HashMap<>();
  private final Map<Integer, Deque<Held>> heldByRound = new HashMap<>();
  private final Map<Integer, Bytes> memberAhead = new HashMap<>();

  /** How many members of each partition have no share in the open round. */
  private final Map<Integer, Integer> lacking = new HashMap<>();

  private Round current = new Round(0, Map.of());
  // A second share for a round may trail that round's total.
  private Round previous = current;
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

  void asked(int group, Query query, Bytes digest, int length, Cohort cohort) {
    if (query.round() > current.number) {
      previous = current;
      current = new Round(query.round(), new HashMap<>());
      lacking.clear();
      memberAhead.clear();
      partition = 0;
    }
    current.groups.put(group, new Asked(digest, length, cohort));
    IntStream.range(0, cohort.size())
        .forEach(place -> lacking.merge(Cohort.partitionOf(place, partitions), 1, Integer::sum));
  }

  /** Whether a total differs from the first shares, and no second share explains that yet. */
  boolean contradict(Sum stated) {
    Asked asked = current.groups.get(stated.group());
    return asked != null
        && stated.query().equals(asked.digest)
        && stated.tally() instanceof Total total
        && !asked.equivocated
        && !Entries.pack(asked.sum).equals(total.entries());
  }

  /**
   * The open round's next share.
   *
   * @param summed whether the round has a total, so that every member's share must be there
   * @param thorough whether to read on when each member's share has been found
   */
  Optional<Envelope> next(boolean summed, boolean thorough) {
    Optional<PartitionCursor.Item<Share>> share = nextHeld();
    while (share.isEmpty() && lacking.containsKey(partition)) {
      share = nextInPartition(summed, thorough);
      partition += share.isEmpty() ? 1 : 0;
    }
    share.ifPresentOrElse(this::count, () -> partition = 0);
    return share.map(PartitionCursor.Item::record);
  }

  private Optional<PartitionCursor.Item<Share>> nextHeld() {
    Deque<Held> due = heldByRound.getOrDefault(current.number, new ArrayDeque<>());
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
    heldByRound.remove(current.number);
    return Optional.empty();
  }

  private Optional<PartitionCursor.Item<Share>> nextInPartition(boolean summed, boolean thorough) {
    boolean wanting = lacking.getOrDefault(partition, 0) > 0;
    PartitionCursor<Share> cursor = cursors.computeIfAbsent(partition, open::apply);
    while (wanting || thorough) {
      Optional<PartitionCursor.Item<Share>> next =
          cursor.next(
              item -> !isLater(item) || (summed && wanting) || mayReadPast(item),
              item -> {
                if (!isLater(item)) {
                  check(item, partition);
                }
              });
      if (next.isEmpty() || !isLater(next.get())) {
        return next;
      }
      hold(next.get());
    }
    return Optional.empty();
  }

  private boolean isLater(PartitionCursor.Item<Share> item) {
    Share share = item.message();
    Asked asked = current.groups.get(share.group());
    return share.round() > current.number
        && roundOfQuery.getOrDefault(share.query(), 0) == share.round()
        && asked != null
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

  private void count(PartitionCursor.Item<Share> item) {
    Share share = item.message();
    if (share.round() == current.number) {
      Asked asked = requireNonNull(current.groups.get(share.group()));
      Bytes first = asked.firstShares.putIfAbsent(share.place(), item.record().digest());
      if (first == null) {
        Entries.addTo(asked.sum, share.masked());
        lacking.merge(Cohort.partitionOf(share.place(), partitions), -1, Integer::sum);
      } else {
        asked.equivocated |= !first.equals(item.record().digest());
      }
    }
  }

  private void check(PartitionCursor.Item<Share> item, int readFrom) {
    Share share = item.message();
    Round round = current.number == share.round() ? current : previous;
    Rejection.require(round.number == share.round(), Reason.LATE, "the share's round is not open");
    Asked asked = round.groups.get(share.group());
    if (asked == null) {
      throw new Rejection(Reason.FOREIGN, "the share's group was not asked");
    }
    item.record().requireProtocol(protocol);
    Rejection.require(
        share.query().equals(asked.digest)
            && share.place() >= 0
            && share.place() < asked.cohort.size()
            && Cohort.partitionOf(share.place(), partitions) == readFrom,
        Reason.FOREIGN,
        "the share is for another query, place or partition");
    item.record().requireSignedBy(asked.cohort.member(share.place()).key());
    Rejection.require(
        share.masked().length() == (long) asked.sum.length * Long.BYTES,
        Reason.WRONG_LENGTH,
        "the share does not fit its query");
  }
}
