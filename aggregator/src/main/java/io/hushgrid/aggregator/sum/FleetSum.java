package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.NotDue;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Total;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Stage 2. Adds the partitions' subtotals, and signs what the round came to. */
public final class FleetSum {
  private final AggregatorSettings settings;
  private final StoreTable<FleetRound> runs;
  private final InstantSource clock;
  private final Outbox outbox;

  /** The last stage, over a store of its own. All reports of one run must reach the same one. */
  public FleetSum(
      AggregatorSettings settings, StageStore store, InstantSource clock, Outbox outbox) {
    this.settings = settings;
    this.runs = new StoreTable<>(store, "run", FleetRound.FORMAT);
    this.clock = clock;
    this.outbox = outbox;
  }

  /**
   * Takes one partition's report.
   *
   * @throws Rejection if it is set aside
   */
  public void take(Report report) {
    if (report.finding() instanceof Report.Ended) {
      runs.put(report.id().key(), FleetRound.empty(report.expiresAt(), PartitionRound.ENDED));
      return;
    }
    FleetRound state = runs.get(report.id().key());
    // An id can be used again once its run has expired, before the sweep has dropped its state.
    Rejection.require(
        state == null || !state.expiresAt().isAfter(report.expiresAt()),
        Reason.LATE,
        "the report's run has expired");
    if (state == null
        || state.expiresAt().isBefore(report.expiresAt())
        || state.round() < report.round()) {
      state = FleetRound.empty(report.expiresAt(), report.round());
    }
    Rejection.require(state.round() == report.round(), Reason.LATE, "the report's round is closed");
    if (report.finding() instanceof Report.Subtotal subtotal) {
      add(report, state, subtotal);
    } else if (report.finding() instanceof Report.Absent roll) {
      answer(report, state, roll);
    } else if (report.finding() instanceof Report.TwoShares clash && !state.inConflict()) {
      runs.put(report.id().key(), state.withConflict(clash.place()));
      publish(report, new Conflict(clash.place()));
    }
  }

  /** Drops the runs that have expired. */
  public void expire() {
    runs.deleteIf(state -> !clock.instant().isBefore(state.expiresAt()));
  }

  private void add(Report report, FleetRound state, Report.Subtotal subtotal) {
    BitSet summed = bits(state.summed());
    Rejection.require(
        !summed.get(report.partition()), Reason.DUPLICATE, "the partition has been counted");
    long[] entries = Entries.unpack(subtotal.entries(), subtotal.entries().length() / Long.BYTES);
    if (!summed.isEmpty()) {
      Entries.addTo(entries, state.sum());
    }
    summed.set(report.partition());
    Bytes sum = Entries.pack(entries);
    runs.put(report.id().key(), state.withSum(bytes(summed), sum));
    if (isEveryPartition(summed, report) && !state.inConflict()) {
      publish(report, new Total(sum));
    }
  }

  private void answer(Report report, FleetRound state, Report.Absent roll) {
    Rejection.require(
        roll.attempt() >= state.roll().attempt(), Reason.LATE, "a later roll call has begun");
    boolean fresh = roll.attempt() > state.roll().attempt();
    BitSet answered = fresh ? new BitSet() : bits(state.roll().partitions());
    BitSet missing = fresh ? new BitSet() : bits(state.roll().missing());
    Rejection.require(
        !answered.get(report.partition()), Reason.DUPLICATE, "the partition has answered");
    answered.set(report.partition());
    boolean early = roll.early() || (!fresh && state.roll().early());
    IntStream.of(roll.missing()).forEach(missing::set);
    runs.put(
        report.id().key(),
        state.withRoll(
            new FleetRound.Answers(roll.attempt(), bytes(answered), bytes(missing), early)));
    if (!isEveryPartition(answered, report)) {
      return;
    }
    BitSet summed = bits(state.summed());
    if (state.inConflict()) {
      publish(report, new Conflict(state.conflict()));
    } else if (isEveryPartition(summed, report)) {
      publish(report, new Total(state.sum()));
    } else if (early) {
      publish(report, new NotDue(roll.attempt()));
    } else {
      // A partition may have filled up since it answered.
      BitSet still = new BitSet();
      missing.stream()
          .filter(place -> !summed.get(Cohort.partitionOf(place, settings.partitions())))
          .forEach(still::set);
      publish(
          report,
          new Missing(
              roll.attempt(),
              Bytes.adopt(Arrays.copyOf(still.toByteArray(), (report.members() + 7) / 8))));
    }
  }

  /** A cohort smaller than the number of partitions leaves the last ones silent. */
  private boolean isEveryPartition(BitSet partitions, Report report) {
    return partitions.cardinality() == Math.min(settings.partitions(), report.members());
  }

  private void publish(Report report, Tally tally) {
    outbox.send(
        Envelope.sign(
            Topic.SUMS,
            report.protocol(),
            new Sum(report.runId(), report.round(), report.query(), tally, report.group()),
            settings.key()),
        report.runId(),
        0);
  }

  private static BitSet bits(Bytes bitmap) {
    return BitSet.valueOf(bitmap.buffer());
  }

  private static Bytes bytes(BitSet bits) {
    return Bytes.adopt(bits.toByteArray());
  }
}
