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
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.PriceMix;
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
  private static final int MAX_UNANSWERED_ITERATIONS = 16;

  /** 128 MiB. The paper's methods need tens of thousands of rounds, each of T entries. */
  private static final int MAX_KEPT_ENTRIES = 1 << 24;

  /** 8 MiB, which a group may keep of candidates however many groups the host has. */
  private static final int CANDIDATE_ENTRIES = 1 << 20;

  /** A resent share costs no budget, so there is a bound on them. */
  private static final int MAX_RESENDS_A_ROUND = 3;

  final RunState run;
  final int number;
  final List<HostedMember> agents;
  private final int hostedGroups;
  private final RunLedger ledger;
  private final List<Question> iterations = new ArrayList<>();
  private final Deque<Integer> unansweredRounds = new ArrayDeque<>();
  private final BitSet resend = new BitSet();
  private @Nullable Set<String> secondWave;
  private boolean iterationsDropped;
  private long keptEntries;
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
      forgetIterations();
      unansweredRounds.clear();
      iterationsDropped = false;
      secondWave = null;
    } else if (event instanceof Wave) {
      forgetIterations();
      secondWave =
          secondWave == null ? Waves.second(cohort().orElseThrow(), run.protocol()) : secondWave;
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

  /** Keeps an iteration only for a run that the policy has admitted, and that waits for answers. */
  private void keep(Question step, int round) {
    int answered = ledger.answeredRound(run, number);
    unansweredRounds.add(round);
    unansweredRounds.removeIf(asked -> asked <= answered);
    long mostEntries = MAX_KEPT_ENTRIES / hostedGroups;
    if (step instanceof Candidates candidates) {
      keptEntries += entriesOf(candidates);
      mostEntries = Math.max(mostEntries, CANDIDATE_ENTRIES);
    } else {
      keptEntries += periods() + 8;
    }
    iterationsDropped |=
        !ledger.isOpen(run)
            || unansweredRounds.size() > MAX_UNANSWERED_ITERATIONS
            || keptEntries > mostEntries;
    if (iterationsDropped) {
      forgetIterations();
      unansweredRounds.clear();
    } else {
      iterations.add(step);
    }
  }

  /** About how many numbers it holds. A point of its start may have an anchor. */
  private long entriesOf(Candidates asked) {
    PriceMix start = asked.start();
    return (start == null ? 1 : 1 + 2L * start.points().size()) * periods()
        + asked.costs().stream().mapToLong(steps -> 2L * steps.prices().length).sum();
  }

  private void forgetIterations() {
    iterations.clear();
    keptEntries = 0;
  }

  /**
   * The latest query unpacked. A confirmation stands for its settlement.
   *
   * @throws Rejection if its answer would need iterations that were not kept
   */
  UnpackedQuestion unpack(Question asked) {
    Rejection.require(
        !iterationsDropped,
        Reason.TOO_MANY_QUESTIONS,
        "the run has more projections or candidates than agents keep");
    return asked instanceof Confirmation confirmation
        ? UnpackedQuestion.of(
            state().settlement().orElseThrow().message().disaggregation(),
            confirmation.bills(),
            periods())
        : UnpackedQuestion.of(asked, periods());
  }

  /** The group's last query, if it confirmed the very settlement that the run has adopted. */
  Optional<Recorded<Query>> adoptedConfirmation() {
    Bytes settlement = state().settlement().map(Recorded::digest).orElse(null);
    return settlement == null || iterationsDropped || !run.adopts(number, settlement)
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

  /** Whether the cohort has been asked for candidates since its latest wave. */
  boolean hasCandidates() {
    return !iterations.isEmpty() && iterations.get(0) instanceof Candidates;
  }

  /** The projections or candidates that the cohort has been asked since any wave, in order. */
  List<Question> iterations() {
    return Collections.unmodifiableList(iterations);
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
