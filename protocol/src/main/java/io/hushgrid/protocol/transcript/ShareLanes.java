package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Share;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds each round's shares in the partitions, and sets aside what the aggregator would. */
final class ShareLanes {
  private record Asked(int round, Bytes digest, long bytes, Cohort cohort) {}

  private final IntFunction<Lane<Share>> open;
  private final int partitions;
  private final Map<Integer, Lane<Share>> lanes = new HashMap<>();
  private final BitSet answered = new BitSet();
  private @Nullable Asked current;
  // A second share for a round may trail that round's total.
  private @Nullable Asked previous;
  private int partition;
  private int found;

  ShareLanes(IntFunction<Lane<Share>> open, int partitions) {
    this.open = open;
    this.partitions = partitions;
  }

  void asked(Query query, Bytes digest, int length, Cohort cohort) {
    previous = current;
    current = new Asked(query.round(), digest, (long) length * Long.BYTES, cohort);
    answered.clear();
    partition = 0;
    found = 0;
  }

  /**
   * The open round's next share.
   *
   * @param summed whether the round has a total, so that each member's share lies before any true
   *     share of a later round
   * @param last whether to read each partition to its end
   */
  Optional<Envelope> next(boolean summed, boolean last) {
    Asked asked = current;
    for (; asked != null && partition < Math.min(partitions, asked.cohort.size()); partition++) {
      int members = (asked.cohort.size() - partition - 1) / partitions + 1;
      Optional<Lane.Item<Share>> share =
          found == members && !last
              ? Optional.empty()
              : lanes
                  .computeIfAbsent(partition, open::apply)
                  .next(
                      item -> summed || last || item.message().round() <= asked.round, this::check);
      if (share.isPresent()) {
        Share taken = share.get().message();
        if (taken.round() == asked.round && !answered.get(taken.place())) {
          answered.set(taken.place());
          found++;
        }
        return Optional.of(share.get().record());
      }
      found = 0;
    }
    return Optional.empty();
  }

  private void check(Lane.Item<Share> item) {
    Share share = item.message();
    Asked asked = current != null && current.round == share.round() ? current : previous;
    if (asked == null || asked.round != share.round()) {
      throw new Rejection(Reason.LATE, "the share's round is not open");
    }
    Rejection.require(
        share.query().equals(asked.digest)
            && share.place() >= 0
            && share.place() < asked.cohort.size()
            && Cohort.partitionOf(share.place(), partitions) == partition,
        Reason.FOREIGN,
        "the share is for another query, place or partition");
    Lane.requireSigned(item.record(), asked.cohort.member(share.place()).key());
    Rejection.require(
        share.masked().length() == asked.bytes,
        Reason.WRONG_LENGTH,
        "the share does not fit its query");
  }
}
