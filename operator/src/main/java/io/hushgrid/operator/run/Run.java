package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.report.RunResult;
import io.hushgrid.planning.CohortPlanning;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.Shortages;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.cohort.CohortChunks;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Message;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

  /** Each new cohort shows the sum of the blocks that left, and costs the rounds so far. */
  private static final int MAX_SEALS = 8;

  /** The paper's methods take thousands of rounds, most of which move no bound. */
  private static final int ROUNDS_BETWEEN_REPORTS = 250;

  private final String runId;
  private final Grid grid;
  private final Terms terms;
  private final Parties parties;
  private final InstantSource clock;
  private final OperatorState state;
  private @Nullable Instant enrollingSince;
  private @Nullable String cancellation;
  private long solveNanos;

  /** A run that announces this grid and these terms, unless it observes its announcement first. */
  public Run(String runId, Grid grid, Terms terms, Parties parties, InstantSource clock) {
    this.runId = runId;
    this.grid = grid;
    this.terms = terms;
    this.parties = parties;
    this.clock = clock;
    this.state = new OperatorState(runId, parties);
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

  /** How many agents have enrolled or refused so far. */
  public int agentsHeard() {
    return state.enrolments().heard();
  }

  /** The time that this object has spent in its solvers. */
  public Duration solveTime() {
    return Duration.ofNanos(solveNanos);
  }

  /** Makes the next {@link #act} end the run as failed. */
  public void cancel() {
    abort(CANCELLED);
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
      state.apply(
          open(record, record.topic().equals(Topic.GROUPS) ? Topic.GROUPS : Topic.ROUNDS, self),
          record,
          false);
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
      send(
          outbox,
          state
              .heads()
              .announce(
                  new Announcement(
                      now,
                      now.plus(LIFETIME),
                      grid,
                      terms,
                      parties.trust().authority(),
                      parties.aggregator(),
                      parties.partitions(),
                      parties.fleetSize(),
                      terms.protocol() == Protocol.FIRST ? 0 : parties.groupPartitions())));
    }
    CohortRounds cohortRounds = state.cohortRounds();
    if (cancellation != null) {
      fail(outbox, cancellation);
    } else if (!now.isBefore(state.announcement().expiresAt())) {
      fail(outbox, "the run expired, and agents have erased their keys for it");
    } else if (cohortRounds == null && parties.trust().isStale(now)) {
      fail(
          outbox,
          "the operator's revocation list has expired, and it is set to require a fresh one");
    } else if (cohortRounds == null) {
      enrol(outbox, now);
    } else if (cohortRounds.fault() != null) {
      fail(outbox, cohortRounds.fault());
    } else {
      cohortRounds
          .openRound()
          .ifPresentOrElse(
              timeout -> await(outbox, cohortRounds, timeout, now),
              () -> decide(outbox, cohortRounds));
    }
  }

  private void enrol(Outbox outbox, Instant now) {
    enrollingSince = enrollingSince == null ? now : enrollingSince;
    Announcement announced = state.announcement();
    boolean everyone = announced.fleetSize() > 0 && agentsHeard() >= announced.fleetSize();
    if (everyone || !now.isBefore(enrollingSince.plus(announced.terms().enrolmentDeadline()))) {
      seal(
          outbox,
          state.enrolments().completeBlocks(),
          List.of(),
          "no block was complete when enrolment closed; "
              + agentsHeard()
              + " agents were heard from");
    }
  }

  private void seal(
      Outbox outbox, List<EnrolledBlock> blocks, List<Ordering> useful, String ifEmpty) {
    if (blocks.isEmpty()) {
      fail(outbox, ifEmpty + state.enrolments().describeRefusals());
      return;
    }
    if (state.run().protocol() > Protocol.FIRST && state.seals() == 0) {
      say(outbox, GroupOpened.of(state.announcement()));
    }
    CohortChunks.split(blocks).forEach(chunk -> say(outbox, chunk));
    CohortRounds cohortRounds = requireNonNull(state.cohortRounds());
    ask(outbox, cohortRounds, cohortRounds.planning().survey(useful));
  }

  private void await(Outbox outbox, CohortRounds cohortRounds, RoundTimeout timeout, Instant now) {
    if (cohortRounds.cohort().blocks().stream().noneMatch(state.enrolments()::isWilling)) {
      fail(
          outbox,
          "every block has an agent who will not go on" + state.enrolments().describeRefusals());
      return;
    }
    switch (timeout.due(now)) {
      case NOTHING -> {}
      case ROLL_CALL -> say(outbox, timeout.nextCall(state.rounds()));
      case GIVE_UP -> fail(outbox, "the aggregator did not answer in round " + state.rounds());
      case SEAL_AGAIN -> sealWithout(outbox, cohortRounds, timeout.missing());
    }
  }

  /**
   * Unmasking the survivors would expose the absent, so their whole blocks go and the search starts
   * over.
   */
  private void sealWithout(Outbox outbox, CohortRounds cohortRounds, BitSet missing) {
    String absent = missing.cardinality() + " agents did not answer round " + state.rounds();
    if (state.seals() >= MAX_SEALS) {
      fail(
          outbox,
          absent
              + ", and the cohort has been sealed "
              + MAX_SEALS
              + " times"
              + state.enrolments().describeRefusals());
      return;
    }
    List<EnrolledBlock> present = new ArrayList<>();
    int place = 0;
    for (EnrolledBlock block : cohortRounds.cohort().blocks()) {
      int first = place;
      place += block.runKeys().size();
      if (missing.get(first, place).isEmpty() && state.enrolments().isWilling(block)) {
        present.add(block);
      }
    }
    seal(
        outbox,
        present,
        cohortRounds.planning().usefulOrderings(),
        absent + ", which leaves no whole block");
  }

  private void decide(Outbox outbox, CohortRounds cohortRounds) {
    long began = System.nanoTime();
    try {
      Settlement settlement = cohortRounds.settlement();
      if (settlement == null) {
        take(outbox, cohortRounds, search(outbox, cohortRounds));
      } else {
        confirm(outbox, cohortRounds, settlement);
      }
    } catch (ImpossibleTotalsException | SolverException e) {
      fail(outbox, String.valueOf(e.getMessage()));
    } finally {
      solveNanos += System.nanoTime() - began;
    }
  }

  private Step search(Outbox outbox, CohortRounds cohortRounds) {
    Announcement announced = state.announcement();
    Duration limit = announced.terms().timeLimit();
    Instant stopAt = limit == null ? announced.expiresAt() : announced.announcedAt().plus(limit);
    Bytes before = state.heads().cutHead(state.run());
    Step step =
        cohortRounds.next(
            () -> Duration.between(clock.instant(), stopAt), event -> log(outbox, event));
    if (announced.terms().method() == Method.CHAIN
        || !state.heads().cutHead(state.run()).equals(before)
        || state.rounds() % ROUNDS_BETWEEN_REPORTS == 0) {
      log(
          outbox,
          new Progress(clock.instant(), cohortRounds.lowerBound(), cohortRounds.upperBound()));
    }
    return step;
  }

  private void take(Outbox outbox, CohortRounds cohortRounds, Step step) {
    if (step instanceof Step.AskFleet ask) {
      ask(outbox, cohortRounds, ask.question());
    } else if (step instanceof Step.Settle settle) {
      say(outbox, settle.settlement());
      ask(outbox, cohortRounds, new Confirmation(cohortRounds.settlementDigest()));
    } else if (step instanceof Step.Refute refute) {
      String reason = Shortages.describe(refute.shortage(), state.announcement().grid().horizon());
      end(outbox, state.ending(Status.INFEASIBLE, clock.instant(), reason, refute.shortage()));
    } else {
      fail(outbox, ((Step.Fail) step).reason());
    }
  }

  private void confirm(Outbox outbox, CohortRounds cohortRounds, Settlement settlement) {
    double mismatchKw = CohortPlanning.mismatchKw(settlement.plan(), cohortRounds.latest());
    if (!cohortRounds.planning().allows(mismatchKw)) {
      throw new ImpossibleTotalsException(
          state.rounds(),
          String.format(Locale.ROOT, "the schedules miss the plan by %.3g kW", mismatchKw));
    }
    Outcome outcome = state.adoption(cohortRounds, settlement, mismatchKw, clock);
    end(outbox, outcome);
    AdoptedPlan adopted =
        new AdoptedPlan(
            runId,
            outcomeDigest(),
            state.announcement().grid().horizon(),
            settlement.plan(),
            outcome.agents(),
            outcome.agentsLeftOut());
    outbox.send(Envelope.sign(Topic.PLANS, adopted, parties.operator()), runId, 0);
  }

  private void ask(Outbox outbox, CohortRounds cohortRounds, Question question) {
    say(outbox, new Query(state.rounds() + 1, cohortRounds.cohort().digest(), question));
  }

  private void fail(Outbox outbox, String reason) {
    end(outbox, state.ending(Status.FAILED, clock.instant(), reason, null));
  }

  private void end(Outbox outbox, Outcome outcome) {
    if (state.run().protocol() > Protocol.FIRST && state.seals() > 0) {
      say(outbox, new GroupClosed());
    }
    say(outbox, outcome);
  }

  private void say(Outbox outbox, RoundEvent event) {
    send(outbox, state.heads().sign(state.run(), event));
  }

  // Each record is applied as decoded, so that this process sees just what a recovering one would.
  private void send(Outbox outbox, Envelope record) {
    state.apply(record.peekRoundRecord(), record, true);
    outbox.send(record, runId, 0);
  }

  private void log(Outbox outbox, CutEvent event) {
    Envelope record = state.heads().sign(state.run(), state.rounds(), event);
    state.apply(record.peek(Topic.CUTS), record.digest(), true);
    outbox.send(record, runId, 0);
  }

  /** Frees the solvers of a run that is dropped before its end. */
  @Override
  public void close() {
    state.release();
  }
}
