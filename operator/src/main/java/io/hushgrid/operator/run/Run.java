package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.WarmStart;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Shortages;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.cohort.CohortChunks;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Drawn;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Message;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The operator's part in one run.
 *
 * <p>Everything that one {@link #act} sends must be committed together or not at all. If it is not,
 * drop this object and recover: make a new one, let it observe the run's own {@code rounds}
 * records, then those of {@code groups}, then its {@code cuts}, {@code enrolments} and {@code sums}
 * in any order, and only then let it act.
 */
public final class Run implements Role, AutoCloseable {
  /** How long agents keep their run keys for a run that does not end. */
  public static final Duration LIFETIME = Duration.ofHours(6);

  /** The reason of a run that was cancelled. */
  public static final String CANCELLED = "the run was cancelled";

  /** How the reason begins of a run that was cut short for a rolling one. */
  public static final String MADE_WAY = "the run made way for a rolling run";

  /** The paper's methods take thousands of rounds, most of which move no bound. */
  private static final int ROUNDS_BETWEEN_REPORTS = 250;

  private final String runId;
  private final Grid grid;
  private final Terms terms;
  private final Parties parties;
  private final InstantSource clock;
  private final OperatorState state;
  private WarmStart warmStart;
  private @Nullable WarmStart nextWarmStart;

  private @Nullable String cancellation;
  private long solveNanos;

  /** A run that announces this grid and these terms, unless it observes its announcement first. */
  public Run(String runId, Grid grid, Terms terms, Parties parties, InstantSource clock) {
    this.runId = runId;
    this.grid = terms.protocol().hasCurrency() ? grid : grid.withoutCurrency();
    this.terms = terms;
    this.parties = parties;
    this.clock = clock;
    this.state = new OperatorState(runId, parties);
    warmStart = WarmStart.none(grid);
  }

  /** Starts the search from what an earlier run found, if that fits this one. */
  public void goOnFrom(WarmStart earlier) {
    warmStart = earlier.movedTo(grid, terms);
  }

  /** What the next run may start from, once this object has adopted a plan. */
  public Optional<WarmStart> nextWarmStart() {
    return Optional.ofNullable(nextWarmStart);
  }

  /** How the run ended, once it has. */
  public Optional<Outcome> outcome() {
    return Optional.ofNullable(state.outcome());
  }

  /** A copy of the run's figures, once it is announced. */
  public Optional<RunResult> result() {
    return state.isAnnounced() ? Optional.of(state.result().copy()) : Optional.empty();
  }

  /** The digest of the record that ended the run. */
  public Bytes outcomeDigest() {
    return state.run().outcome().orElseThrow().digest();
  }

  /** The blocks in its last cohorts. */
  public List<EnrolledBlock> blocks() {
    return state.run().cohorts().values().stream()
        .flatMap(cohort -> cohort.blocks().stream())
        .toList();
  }

  /** How many agents have enrolled or refused so far. */
  public int agentsHeard() {
    return state.enrolments().heard();
  }

  /** The time that this object has spent in its solvers. */
  public Duration solveTime() {
    return Duration.ofNanos(solveNanos);
  }

  /** Makes the next {@link #act} end the run as failed, for a reason that every agent may read. */
  public void abort(String reason) {
    cancellation = reason;
  }

  @Override
  public void observe(Envelope record) {
    Rejection.require(state.outcome() == null, Reason.LATE, "the run has ended");
    Bytes self = parties.operator().publicKey();
    if (record.isRoundRecord()) {
      state.recover(
          open(record, record.topic().equals(Topic.GROUPS) ? Topic.GROUPS : Topic.ROUNDS, self),
          record);
      return;
    }
    Rejection.require(state.isAnnounced(), Reason.FOREIGN, "the run is not announced");
    if (record.topic().equals(Topic.ENROLMENTS)) {
      state.apply(
          open(record, Topic.ENROLMENTS, record.signer()), record.signer(), record.protocol());
    } else if (record.topic().equals(Topic.SUMS)) {
      Sum sum = open(record, Topic.SUMS, state.announcement().aggregator());
      record.requireProtocol(state.run().protocol());
      state.apply(sum, record.digest());
    } else {
      state.apply(open(record, Topic.CUTS, self), record.digest(), false);
    }
  }

  private <T extends Message> T open(Envelope record, Topic<T> topic, Bytes signer) {
    T message = record.open(topic, signer);
    Rejection.require(
        message.runId().equals(runId), Reason.FOREIGN, "the record is of another run");
    return message;
  }

  @Override
  public void act(Outbox outbox) {
    if (state.outcome() != null) {
      return;
    }
    Instant now = clock.instant();
    if (!state.isAnnounced()) {
      send(outbox, state.signer().announce(parties.announce(grid, terms, now)));
    }
    FleetRounds rounds = state.fleetRounds();
    if (cancellation != null) {
      fail(outbox, cancellation);
    } else if (!now.isBefore(state.announcement().expiresAt())) {
      fail(outbox, "the run expired, and agents have erased their keys for it");
    } else if (rounds == null) {
      parties
          .obstacle(state.run().protocol(), now)
          .ifPresentOrElse(why -> fail(outbox, why), () -> enrol(outbox, now));
    } else if (rounds.fault() != null) {
      fail(outbox, rounds.fault());
    } else if (rounds.awaited().isEmpty()
        && rounds.impossible().isEmpty()
        && rounds.conflicts().isEmpty()
        && rounds.faulty().isEmpty()) {
      decide(outbox, rounds);
    } else if (hasHeardEnough(outbox, rounds, now)) {
      regroup(outbox, rounds);
    }
  }

  private void enrol(Outbox outbox, Instant now) {
    Announcement announced = state.announcement();
    EnrolmentTimeout.Due due = state.enrolmentTimeout().due(announced, state.enrolments(), now);
    if (due == EnrolmentTimeout.Due.GIVE_UP) {
      fail(
          outbox,
          "the aggregator did not close enrolment; its health must say that it serves protocol 3");
    } else if (due == EnrolmentTimeout.Due.BEHIND) {
      fail(outbox, "the operator could not read all the enrolments that the aggregator listed");
    } else if (due == EnrolmentTimeout.Due.SEAL) {
      openGroups(outbox, announced);
    }
  }

  private void openGroups(Outbox outbox, Announcement announced) {
    Map<Integer, List<EnrolledBlock>> groups =
        state.enrolments().completeBlocks(announced.terms().protocol());
    List<String> unknown = Regrouping.unknownNodes(groups.values(), announced.grid());
    if (groups.isEmpty()) {
      fail(
          outbox,
          "no block was complete when enrolment closed; "
              + agentsHeard()
              + " agents were heard from"
              + state.enrolments().describeRefusals());
    } else if (!unknown.isEmpty()) {
      fail(
          outbox,
          "agents are certified at "
              + Wording.list(unknown)
              + ", and the grid's network has no such node; add it");
    } else {
      if (state.run().protocol().hasGroups()) {
        groups.keySet().forEach(group -> say(outbox, group, GroupOpened.of(announced)));
      }
      seal(outbox, groups, warmStart);
    }
  }

  private void seal(Outbox outbox, Map<Integer, List<EnrolledBlock>> groups, WarmStart from) {
    groups.forEach(
        (group, blocks) -> CohortChunks.split(blocks).forEach(chunk -> say(outbox, group, chunk)));
    FleetRounds rounds = state.planRounds();
    if (meters()) {
      ask(outbox, rounds, group -> new Drawn());
    } else {
      take(outbox, rounds, rounds.planning().survey(from));
    }
  }

  private boolean meters() {
    return state.announcement().terms().purpose() == Purpose.METERING;
  }

  /**
   * Calls the roll where that is due, and says whether every group has either answered or is known
   * not to.
   */
  private boolean hasHeardEnough(Outbox outbox, FleetRounds rounds, Instant now) {
    boolean enough = true;
    for (Map.Entry<Integer, RoundTimeout> awaited : rounds.awaited().entrySet()) {
      int group = awaited.getKey();
      boolean lost =
          rounds.conflicts().containsKey(group)
              || state.enrolments().haveAllRefused(rounds.cohort(group).blocks(), state.rounds());
      RoundTimeout.Due due = lost ? RoundTimeout.Due.SEAL_AGAIN : awaited.getValue().due(now);
      if (due == RoundTimeout.Due.GIVE_UP) {
        fail(outbox, "the aggregator did not answer in round " + state.rounds());
        return false;
      }
      if (due == RoundTimeout.Due.ROLL_CALL) {
        say(outbox, group, awaited.getValue().nextCall(state.rounds()));
      }
      enough &= due == RoundTimeout.Due.SEAL_AGAIN;
    }
    return enough;
  }

  private void regroup(Outbox outbox, FleetRounds rounds) {
    Regrouping next = Regrouping.after(rounds, state);
    if (next.failure().isPresent()) {
      fail(outbox, next.failure().get());
      return;
    }
    WarmStart from = rounds.planning().warmStartAfter(state.lastPrices());
    next.leftOut().forEach(left -> say(outbox, left.group(), new GroupClosed(left)));
    seal(outbox, next.sealed(), from);
  }

  private void decide(Outbox outbox, FleetRounds rounds) {
    if (meters()) {
      end(outbox, state.delivery(clock.instant()));
      return;
    }
    long began = System.nanoTime();
    try {
      take(outbox, rounds, search(outbox, rounds));
    } catch (ImpossibleTotalsException | SolverException e) {
      fail(outbox, String.valueOf(e.getMessage()));
    } finally {
      solveNanos += System.nanoTime() - began;
    }
  }

  private Step search(Outbox outbox, FleetRounds rounds) {
    Announcement announced = state.announcement();
    Duration limit = announced.terms().timeLimit();
    Instant stopAt = limit == null ? announced.expiresAt() : announced.announcedAt().plus(limit);
    Bytes before = state.signer().cutHead(state.run());
    Step step =
        rounds.next(() -> Duration.between(clock.instant(), stopAt), event -> log(outbox, event));
    boolean news =
        !announced.terms().method().projects()
            || !state.signer().cutHead(state.run()).equals(before)
            || state.rounds() % ROUNDS_BETWEEN_REPORTS == 0;
    if (news && rounds.settlement() == null) {
      log(outbox, new Progress(clock.instant(), rounds.lowerBound(), rounds.upperBound()));
    }
    return step;
  }

  private void take(Outbox outbox, FleetRounds rounds, Step step) {
    if (step instanceof Step.Stop stop && !(step instanceof Step.Settle)) {
      state.stopsFor(stop.stopReason());
    }
    if (step instanceof Step.AskFleet ask) {
      for (SealedGroup group : rounds.groups()) {
        List<Wave> waves = ask.waves().getOrDefault(group.node(), List.of());
        waves.forEach(wave -> say(outbox, group.number(), wave));
      }
      ask(outbox, rounds, group -> requireNonNull(ask.questions().get(group.node())));
    } else if (step instanceof Step.Settle settle) {
      rounds.groups().forEach(group -> say(outbox, group.number(), settle.at(group.node())));
      ask(outbox, rounds, group -> confirmation(group, settle));
    } else if (step instanceof Step.Adopt adopt) {
      nextWarmStart = rounds.planning().nextWarmStart();
      end(outbox, state.adoption(adopt, clock));
    } else if (step instanceof Step.Offer offer) {
      end(outbox, state.offer(offer.curve(), clock.instant()));
    } else if (step instanceof Step.Refute refute) {
      String reason = Shortages.describe(refute.shortage(), state.announcement().grid());
      end(outbox, state.ending(Status.INFEASIBLE, clock.instant(), reason, refute.shortage()));
    } else {
      fail(outbox, ((Step.Fail) step).reason());
    }
  }

  private Confirmation confirmation(SealedGroup group, Step.Settle settled) {
    Bytes settlement = state.run().group(group.number()).head();
    return Confirmation.of(settlement, requireNonNull(settled.parts().get(group.node())))
        .withBills(state.run().protocol().hasTrading());
  }

  private void ask(Outbox outbox, FleetRounds rounds, Function<SealedGroup, Question> question) {
    int round = state.rounds() + 1;
    for (SealedGroup group : rounds.groups()) {
      Bytes cohort = rounds.cohort(group.number()).digest();
      say(outbox, group.number(), new Query(round, cohort, question.apply(group)));
    }
  }

  private void fail(Outbox outbox, String reason) {
    end(outbox, state.ending(Status.FAILED, clock.instant(), reason, null));
  }

  private void end(Outbox outbox, Outcome outcome) {
    if (state.run().protocol().hasGroups()) {
      state.run().cohorts().keySet().forEach(group -> say(outbox, group, new GroupClosed()));
    }
    say(outbox, 0, outcome);
    state.signer().publish(state.run()).forEach(record -> outbox.send(record, runId, 0));
  }

  private void say(Outbox outbox, int group, RoundEvent event) {
    send(outbox, state.signer().sign(state.run(), group, event));
  }

  // Each record is applied as decoded, so that this process sees just what a recovering one would.
  private void send(Outbox outbox, Envelope record) {
    RoundRecord said = record.peekRoundRecord();
    state.apply(said, record, true);
    outbox.send(record, runId, state.run().partitionOf(said.group()));
  }

  private void log(Outbox outbox, CutEvent event) {
    Envelope record = state.signer().sign(state.run(), state.rounds(), event);
    state.apply(record.peek(Topic.CUTS), record.digest(), true);
    outbox.send(record, runId, 0);
  }

  /** Frees the solvers of a run that is dropped before its end. */
  @Override
  public void close() {
    state.release();
  }
}
