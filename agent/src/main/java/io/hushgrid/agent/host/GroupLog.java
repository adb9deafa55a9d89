package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.Phase;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One group's chain as its hosted agents follow it, with what they need of its past to answer. */
final class GroupLog {
  /** An honest operator waits for each answer, so it is never ahead by more than one. */
  private static final int MAX_UNANSWERED_PROJECTIONS = 16;

  /** 128 MiB. The paper's methods need tens of thousands of rounds, each of T entries. */
  private static final int MAX_PROJECTION_ENTRIES = 1 << 24;

  /** A resent share costs no budget, so there is a bound on them. */
  private static final int MAX_RESENDS_A_ROUND = 3;

  final RunState run;
  final int number;
  final List<HostedMember> agents;
  private final int hostedGroups;
  private final RunLedger ledger;
  private final List<Question> projections = new ArrayList<>();
  private final Deque<Integer> unansweredRounds = new ArrayDeque<>();
  private final BitSet resend = new BitSet();
  private @Nullable Set<String> secondWave;
  private boolean projectionsDropped;
  private int resends;

  GroupLog(
      RunState run, int number, List<HostedMember> agents, int hostedGroups, RunLedger ledger) {
    this.run = run;
    this.number = number;
    this.agents = agents;
    this.hostedGroups = hostedGroups;
    this.ledger = ledger;
  }

  /** Takes note of an event that the run's state has accepted. */
  void follow(RoundEvent event) {
    if (breach().isPresent()) {
      return;
    }
    if (event instanceof CohortChunk) {
      projections.clear();
      unansweredRounds.clear();
      projectionsDropped = false;
      secondWave = null;
    } else if (event instanceof Wave && secondWave == null) {
      secondWave = Waves.second(cohort().orElseThrow(), run.protocol());
    } else if (event instanceof Query asked) {
      resend.clear();
      resends = 0;
      if (asked.question().stage() == Question.Stage.ITERATION) {
        keep(asked.question(), asked.round());
      }
    } else if (event instanceof RollCall call
        && call.round() == round()
        && call.resend().length() > 0
        && resends++ < MAX_RESENDS_A_ROUND) {
      resend.or(BitSet.valueOf(call.resend().toArray()));
    }
  }

  /** Keeps a projection only for a run that the policy has admitted, and that waits for answers. */
  private void keep(Question step, int round) {
    int answered = ledger.answeredRound(run, number);
    unansweredRounds.add(round);
    unansweredRounds.removeIf(asked -> asked <= answered);
    projectionsDropped |=
        !ledger.isOpen(run)
            || unansweredRounds.size() > MAX_UNANSWERED_PROJECTIONS
            || (projections.size() + 1L) * (periods() + 8) * hostedGroups > MAX_PROJECTION_ENTRIES;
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
  UnpackedQuestion unpack(Question asked) {
    Rejection.require(
        !projectionsDropped,
        Reason.TOO_MANY_QUESTIONS,
        "the run has more projections than agents keep");
    return asked.stage() == Question.Stage.CONFIRMATION
        ? UnpackedQuestion.of(
            state().settlement().orElseThrow().message().disaggregation(), periods())
        : UnpackedQuestion.of(asked, periods());
  }

  /** The group's last query, if it confirmed the very settlement that the run has adopted. */
  Optional<Recorded<Query>> adoptedConfirmation() {
    Bytes settlement = state().settlement().map(Recorded::digest).orElse(null);
    return settlement == null || projectionsDropped || !run.adopts(number, settlement)
        ? Optional.empty()
        : query().filter(last -> last.message().question().confirms(settlement));
  }

  boolean hasEnded() {
    return run.hasEnded(number) || ledger.answeredRound(run, number) == 0;
  }

  private GroupState state() {
    return run.group(number);
  }

  private int periods() {
    return run.announcement().grid().horizon().periods();
  }

  int round() {
    return state().round();
  }

  boolean isEnrolling() {
    return state().phase() instanceof Phase.Enrolling;
  }

  /** Whether the run goes on without this group. */
  boolean isClosed() {
    return state().phase() instanceof Phase.Closed;
  }

  /** Every projection that the present cohort has been asked, in order. */
  List<Question> projections() {
    return Collections.unmodifiableList(projections);
  }

  /** The waves that stand, by index. */
  List<Wave> waves() {
    return state().waves();
  }

  /** The wave that a block of gateways commits in, once any wave stands. */
  int waveOf(Certificate block) {
    return requireNonNull(secondWave).contains(block.block()) ? 1 : 0;
  }

  Optional<Cohort> cohort() {
    return state().cohort();
  }

  /** The hosted members of the cohort; every hosted agent of the group while there is none. */
  List<HostedMember> concerned() {
    return agents.stream()
        .filter(
            agent -> cohort().map(cohort -> cohort.placeOf(agent.key()).isPresent()).orElse(true))
        .toList();
  }

  /** The latest query, unless a settlement, a wave or another cohort has followed it. */
  Optional<Recorded<Query>> query() {
    return state().query();
  }

  /** The places whose shares of the latest query have been asked for again, since the last look. */
  BitSet takeResends() {
    BitSet places = (BitSet) resend.clone();
    resend.clear();
    return places;
  }

  Optional<Refusal> breach() {
    return state()
        .breach()
        .map(breach -> new Refusal(breach.why().reason().label(), breach.round()));
  }
}
