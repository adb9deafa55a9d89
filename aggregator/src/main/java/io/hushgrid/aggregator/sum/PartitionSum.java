package io.hushgrid.aggregator.sum;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Share;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Stage 1. Adds the shares of one partition, counting each member once. A share costs a fixed
 * number of reads and writes, whatever the size of the cohort.
 */
public final class PartitionSum {
  private final int partition;
  private final int partitions;
  private final StoreTable<PartitionRound> runs;
  private final StoreTable<MemberState> members;
  private final EarlyShares early;
  private final InstantSource clock;
  private final Rejections rejections;
  private final Consumer<Report> sink;

  /**
   * One partition's stage, over a store of its own.
   *
   * @param rejections hears of the shares that waited and were then set aside
   */
  public PartitionSum(
      int partition,
      AggregatorSettings settings,
      StageStore store,
      InstantSource clock,
      Rejections rejections,
      Consumer<Report> sink) {
    this.partition = partition;
    this.partitions = settings.partitions();
    this.runs = new StoreTable<>(store, "run", PartitionRound.FORMAT);
    this.members = new StoreTable<>(store, "seat", MemberState.FORMAT);
    this.early = new EarlyShares(store, settings.earlyBytes(), rejections);
    this.clock = clock;
    this.rejections = rejections;
    this.sink = sink;
  }

  /**
   * Takes a record of this partition of the shares topic.
   *
   * @throws Rejection if it is set aside
   */
  public void take(Envelope record) {
    Share share = record.open(Topic.SHARES);
    Rejection.require(
        share.place() >= 0 && Cohort.partitionOf(share.place(), partitions) == partition,
        Reason.FOREIGN,
        "the share is on another member's partition");
    offer(
        new SignedShare(
            share, record.signer(), record.digest(), clock.instant(), record.protocol()));
  }

  /**
   * Takes the relay's word of what the operator said.
   *
   * @throws Rejection if it has had it before
   */
  public void take(Notice notice) {
    String key = notice.id().key();
    PartitionRound known = runs.get(key);
    // An id can be used again once its run has expired, before the sweep has dropped its state.
    if (known != null && known.expiresAt().isBefore(notice.expiresAt())) {
      known = null;
    }
    Rejection.require(
        known == null || known.expiresAt().equals(notice.expiresAt()),
        Reason.LATE,
        "the notice's run has expired");
    Rejection.require(
        known == null || known.sequence() < notice.sequence(),
        Reason.DUPLICATE,
        "the notice came before");
    PartitionRound state =
        known == null ? PartitionRound.closed(notice, 0) : known.at(notice.sequence());
    if (notice.event() instanceof Notice.Members chunk) {
      runs.put(key, PartitionRound.closed(notice, state.round()));
      addMembers(key, chunk);
    } else if (notice.event() instanceof Notice.Open open) {
      runs.put(key, PartitionRound.opened(notice, open, clock.instant()));
      early.releaseMembers(key, open.round(), this::offerAgain);
    } else if (notice.event() instanceof Notice.Call call) {
      runs.put(key, state);
      callRoll(notice, state, call);
    } else {
      runs.put(key, PartitionRound.closed(notice, PartitionRound.ENDED));
      members.deleteAll(StoreTable.scope(key));
      early.releaseMembers(key, PartitionRound.ENDED, this::offerAgain);
      early.releaseStrangers(key, this::offerAgain);
      report(notice.id(), state, new Report.Ended());
    }
  }

  /** Drops the runs that have expired, and the shares that have waited too long. */
  public void expire() {
    Instant now = clock.instant();
    runs.deleteIf(state -> !now.isBefore(state.expiresAt()))
        .forEach(key -> members.deleteAll(StoreTable.scope(key)));
    early.expire(now);
  }

  private void addMembers(String key, Notice.Members chunk) {
    String scope = StoreTable.scope(key);
    if (chunk.first()) {
      members.deleteAll(scope);
    }
    for (int i = 0; i < chunk.places().length; i++) {
      members.put(scope + chunk.places()[i], new MemberState(chunk.keys().get(i), 0, Bytes.EMPTY));
    }
    if (chunk.last()) {
      // Whoever waited under the cohort before this one may have lost the place.
      early.releaseMembers(key, PartitionRound.ENDED, this::offerAgain);
      early.releaseStrangers(key, this::offerAgain);
    }
  }

  private void callRoll(Notice notice, PartitionRound state, Notice.Call call) {
    if (state.isOpen(call.round()) && partition < state.members()) {
      int[] missing =
          IntStream.iterate(
                  partition, place -> place < state.members(), place -> place + partitions)
              .filter(
                  place ->
                      requireNonNull(members.get(notice.id().key(place))).round() != state.round())
              .toArray();
      boolean tooSoon = missing.length > 0 && !state.isDue(clock.instant());
      report(notice.id(), state, new Report.Absent(call.attempt(), missing, tooSoon));
    }
  }

  private void offerAgain(SignedShare share) {
    rejections.guard(() -> offer(share));
  }

  private void offer(SignedShare signed) {
    PartitionRound state = runs.get(signed.id().key());
    MemberState member = members.get(signed.memberKey());
    if (member != null && !member.key().equals(signed.signer())) {
      member = null;
    }
    int round = signed.share().round();
    if (state != null && round <= state.round()) {
      Rejection.require(state.isOpen(round), Reason.LATE, "the share's round is closed");
      if (member == null) {
        throw new Rejection(Reason.FOREIGN, "the signer is not the member in that place");
      }
      count(signed, state, member);
    } else if (member != null) {
      early.holdMember(signed);
    } else {
      early.holdStranger(signed);
    }
  }

  private void count(SignedShare signed, PartitionRound before, MemberState member) {
    Share share = signed.share();
    Rejection.require(
        share.query().equals(before.query()), Reason.FOREIGN, "the share answers another query");
    Rejection.require(
        share.masked().length() == before.sum().length(),
        Reason.WRONG_LENGTH,
        "the share does not fit its query");
    if (member.round() == share.round()) {
      Rejection.require(
          !member.share().equals(signed.digest()), Reason.DUPLICATE, "the share has been counted");
      report(signed.id(), before, new Report.TwoShares(share.place()));
      return;
    }
    PartitionRound state = before.plus(share.masked());
    runs.put(signed.id().key(), state);
    members.put(signed.memberKey(), new MemberState(member.key(), share.round(), signed.digest()));
    if (state.counted() == (state.members() - partition + partitions - 1) / partitions) {
      report(signed.id(), state, new Report.Subtotal(state.sum()));
    }
  }

  private void report(GroupId id, PartitionRound state, Report.Finding finding) {
    sink.accept(
        new Report(
            id.runId(),
            state.expiresAt(),
            state.round(),
            state.query(),
            state.members(),
            partition,
            finding,
            Objects.requireNonNullElse(state.protocol(), id.protocol()),
            id.group()));
  }
}
