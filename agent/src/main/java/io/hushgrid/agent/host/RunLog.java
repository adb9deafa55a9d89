package io.hushgrid.agent.host;

import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.Phase;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** One run as the hosted agents follow it: its state, and what they need of its past to answer. */
final class RunLog {
  /** The only group that there is. */
  static final int GROUP = 0;

  /** An honest operator waits for each answer, so it is never ahead by more than one. */
  private static final int MAX_UNANSWERED_PROJECTIONS = 16;

  /** 128 MiB. The paper's methods need tens of thousands of rounds, each of T entries. */
  private static final int MAX_PROJECTION_ENTRIES = 1 << 24;

  /** A resent share costs no budget, so there is a bound on them. */
  private static final int MAX_RESENDS_A_ROUND = 3;

  final String runId;
  final Announcement announcement;
  final Bytes digest;
  private final RunState state;
  private final RunLedger ledger;
  private final List<Projection> projections = new ArrayList<>();
  private final Deque<Integer> unansweredRounds = new ArrayDeque<>();
  private final BitSet resend = new BitSet();
  private boolean projectionsDropped;
  private int resends;

  RunLog(RunState state, RunLedger ledger) {
    this.state = state;
    this.ledger = ledger;
    runId = state.runId();
    announcement = state.announcement();
    digest = state.digest();
  }

  /**
   * Takes another record of the run.
   *
   * @throws Rejection if it continues no chain
   */
  void append(RoundRecord record, Envelope envelope) {
    Rejection.require(record.group() == GROUP, Reason.FOREIGN, "no hosted agent is in that group");
    state.append(record, envelope);
    if (group().breach().isPresent()) {
      return;
    }
    if (record.event() instanceof CohortChunk) {
      projections.clear();
      unansweredRounds.clear();
      projectionsDropped = false;
    } else if (record.event() instanceof Query asked) {
      resend.clear();
      resends = 0;
      if (asked.question() instanceof Projection step) {
        keep(step, asked.round());
      }
    } else if (record.event() instanceof RollCall call
        && call.round() == round()
        && call.resend().length() > 0
        && resends++ < MAX_RESENDS_A_ROUND) {
      resend.or(BitSet.valueOf(call.resend().toArray()));
    }
  }

  /** Keeps a projection only for a run that the policy has admitted, and that waits for answers. */
  private void keep(Projection step, int round) {
    int answered = ledger.answeredRound(digest);
    unansweredRounds.add(round);
    unansweredRounds.removeIf(asked -> asked <= answered);
    projectionsDropped |=
        !ledger.isOpen(digest)
            || unansweredRounds.size() > MAX_UNANSWERED_PROJECTIONS
            || (projections.size() + 1L) * (horizon().periods() + 8) > MAX_PROJECTION_ENTRIES;
    if (projectionsDropped) {
      projections.clear();
      unansweredRounds.clear();
    } else {
      projections.add(step);
    }
  }

  /**
   * The latest query unpacked. A confirmation stands for its settlement.
   *
   * @throws Rejection if its answer would need projections that were not kept
   */
  UnpackedQuestion unpack(Query asked) {
    Rejection.require(
        !projectionsDropped,
        Reason.TOO_MANY_QUESTIONS,
        "the run has more projections than agents keep");
    int periods = horizon().periods();
    return asked.question() instanceof Confirmation
        ? UnpackedQuestion.of(
            group().settlement().orElseThrow().message().disaggregation(), periods)
        : UnpackedQuestion.of(asked.question(), periods);
  }

  /** The run's last query, if it confirmed the very settlement that the run has adopted. */
  Optional<Recorded<Query>> adoptedConfirmation() {
    if (breach().isPresent() || projectionsDropped || !state.outcomeCovers(GROUP)) {
      return Optional.empty();
    }
    Outcome outcome = outcome().orElseThrow();
    return query()
        .filter(last -> outcome.status() == Status.OPTIMAL || outcome.status() == Status.FEASIBLE)
        .filter(
            last ->
                last.message().question() instanceof Confirmation asked
                    && asked.settlement().equals(outcome.settlement()));
  }

  /** Whether the run has its outcome, and no record is still to come that a schedule needs. */
  boolean hasEnded() {
    return state.hasEnded(GROUP) || (outcome().isPresent() && ledger.answeredRound(digest) == 0);
  }

  /** The partition of the groups topic that the hosted agents read in this run, if it has one. */
  Optional<Integer> groupPartition() {
    return state.chainTopic().equals(Topic.GROUPS)
        ? Optional.of(state.partitionOf(GROUP))
        : Optional.empty();
  }

  private GroupState group() {
    return state.group(GROUP);
  }

  int protocol() {
    return state.protocol();
  }

  Horizon horizon() {
    return announcement.grid().horizon();
  }

  int round() {
    return group().round();
  }

  boolean isEnrolling() {
    return group().phase() instanceof Phase.Enrolling;
  }

  /** Every projection that the present cohort has been asked, in order. */
  List<Projection> projections() {
    return Collections.unmodifiableList(projections);
  }

  Optional<Cohort> cohort() {
    return group().cohort();
  }

  /** The latest query, unless a settlement or another cohort has followed it. */
  Optional<Recorded<Query>> query() {
    return group().query();
  }

  /** The places whose shares of the latest query have been asked for again, since the last look. */
  BitSet takeResends() {
    BitSet places = (BitSet) resend.clone();
    resend.clear();
    return places;
  }

  Optional<Refusal> breach() {
    return group()
        .breach()
        .map(breach -> new Refusal(breach.why().reason().label(), breach.round()));
  }

  Optional<Outcome> outcome() {
    return state.outcome().map(Recorded::message);
  }
}
