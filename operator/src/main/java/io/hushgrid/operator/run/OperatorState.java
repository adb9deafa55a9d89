package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.WarmStart;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.protocol.run.Attendance;
import io.hushgrid.protocol.run.EnrolmentTracker;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.Phase;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Wave;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run's records add up to. Only applying a record changes it, whether just signed or read
 * back after a restart.
 */
final class OperatorState {
  private static final String BELOW_BOUND =
      "a plan costs less than the proven lower bound, so some device's rules leave it short of a target, or a sum was false";

  /** How many warnings the reason of a failed run repeats. */
  private static final int MOST_WARNINGS = 5;

  private final RunSigner signer;
  private final EnrolmentTracker enrolments;
  private final EnrolmentTimeout enrolmentTimeout = new EnrolmentTimeout();
  private final ExpectedFleet fleet;
  private final Map<Integer, Envelope> ahead = new HashMap<>();
  private final Map<Integer, Integer> seals = new HashMap<>();
  private final Map<Integer, Prices> lastPrices = new HashMap<>();
  private @Nullable RunState run;
  private @Nullable Attendance attendance;
  private @Nullable FleetRounds fleetRounds;
  private @Nullable RunResult result;
  private String stopReason = "";

  OperatorState(String runId, Parties parties) {
    signer = new RunSigner(runId, parties.operator());
    enrolments = new EnrolmentTracker(parties.trust());
    fleet = parties.fleet();
  }

  /**
   * Takes a record that was read back. The groups' partitions come in any order, so their records
   * wait for their turn.
   */
  void recover(RoundRecord record, Envelope envelope) {
    if (record.sequence() > signer.nextSequence()) {
      ahead.put(record.sequence(), envelope);
      return;
    }
    for (Envelope next = envelope; next != null; next = ahead.remove(signer.nextSequence())) {
      apply(next.peekRoundRecord(), next, false);
    }
  }

  void apply(RoundRecord record, Envelope envelope, boolean here) {
    if (run == null) {
      run = RunState.announcedBy(record, envelope);
      attendance = new Attendance(run.announcement());
      result = new RunResult(run.runId(), run.announcement());
      return;
    }
    run.append(record, envelope);
    signer.follow(record);
    result().follow(run);
    GroupState group = run.group(record.group());
    RoundEvent event = record.event();
    if (group.phase() instanceof Phase.Broken broken) {
      throw new IllegalStateException("the operator has broken a rule", broken.why());
    }
    if (event instanceof Query query) {
      planRounds().asked(record.group(), new Recorded<>(query, envelope.digest()), group.waves());
      WarmStart.pricesOf(query.question())
          .ifPresent(asked -> lastPrices.put(planRounds().group(record.group()).node(), asked));
    } else if (event instanceof RollCall call) {
      Optional.ofNullable(planRounds().awaited().get(record.group()))
          .ifPresent(timeout -> timeout.called(call, here));
    } else if (event instanceof Settlement settlement) {
      planRounds().settled(new Recorded<>(settlement, envelope.digest()));
      if (planRounds().isBelowBound(settlement.plan().cost())) {
        result().warn(BELOW_BOUND);
      }
    } else if (event instanceof Wave) {
      planRounds().committed();
    } else {
      if (event instanceof CohortChunk chunk && chunk.index() == 0) {
        seals.merge(record.group(), 1, Integer::sum);
      }
      release();
    }
  }

  void apply(CutRecord record, Bytes digest, boolean here) {
    signer.extend(run(), record, digest);
    result().add(record);
    if (fleetRounds != null) {
      fleetRounds.logged(record, here);
    }
  }

  void apply(EnrolmentRecord record, Bytes agent, Protocol protocol) {
    Rejection.require(
        fleetRounds == null || record.event() instanceof Refusal,
        Reason.LATE,
        "the cohort is sealed");
    enrolments.add(record, agent, run(), protocol);
  }

  void apply(Sum sum, Bytes digest) {
    if (sum.tally() instanceof EnrolmentClosed list) {
      Rejection.require(run().heads().isEmpty(), Reason.DUPLICATE, "the cohorts are sealed");
      Rejection.require(
          sum.query().equals(run().digest()),
          Reason.FOREIGN,
          "the list is for another announcement");
      enrolmentTimeout.heard(list);
      signer.tookSum(digest);
      return;
    }
    Rejection.require(fleetRounds != null, Reason.LATE, "no round is open");
    if (requireNonNull(fleetRounds).take(sum)) {
      signer.tookSum(digest);
      planRounds().planning().warnings().forEach(result()::warn);
    }
  }

  /**
   * The rounds of the cohorts that are now in the run. They begin afresh whenever one of those
   * changes.
   */
  FleetRounds planRounds() {
    if (fleetRounds == null) {
      fleetRounds = new FleetRounds(run().cohorts(), announcement(), absent());
    }
    return fleetRounds;
  }

  private Absent absent() {
    return requireNonNull(attendance).absentFrom(run().cohorts().values());
  }

  /** Frees the solvers. */
  void release() {
    if (fleetRounds != null) {
      fleetRounds.close();
      fleetRounds = null;
    }
  }

  void stopsFor(StopReason reason) {
    stopReason = run().protocol().explainsOutcome() ? reason.label() : "";
  }

  /** The record that ends the run with no plan. */
  Outcome ending(Status status, Instant now, String reason, @Nullable Shortage shortage) {
    Double bound =
        fleetRounds == null || status == Status.INFEASIBLE ? null : fleetRounds.lowerBound();
    boolean safeSet = fleetRounds != null && fleetRounds.planning().usesSafeSets();
    String why =
        status == Status.FAILED && !reason.equals(Run.CANCELLED) ? withWarnings(reason) : reason;
    Outcome.Proven proven = new Outcome.Proven(bound, shortage, safeSet);
    return new Outcome(status, now, why, Outcome.Result.NONE, proven, effort(), turnout(false));
  }

  private String withWarnings(String reason) {
    return Stream.concat(Stream.of(reason), result().warnings().stream().limit(MOST_WARNINGS))
        .collect(Collectors.joining("; "));
  }

  /** The record that ends the run by adopting a plan. */
  Outcome adoption(Step.Adopt adopted, InstantSource clock) {
    FleetRounds confirmed = planRounds();
    Bytes settlement = requireNonNull(confirmed.settlement()).digest();
    Baseline baseline = confirmed.planning().baseline();
    Double bound = confirmed.lowerBound();
    return new Outcome(
        adopted.status(),
        clock.instant(),
        null,
        new Outcome.Result(
            settlement,
            adopted.plan(),
            adopted.mismatchKw(),
            baseline,
            List.of(),
            null,
            confirmed.planning().bills().orElse(null)),
        new Outcome.Proven(
            bound == null ? null : Math.min(bound, adopted.plan().cost()),
            null,
            confirmed.planning().usesSafeSets()),
        effort(),
        turnout(true));
  }

  /** The record that ends a metering run with its sums. */
  Outcome delivery(Instant now) {
    Outcome.Result found =
        new Outcome.Result(null, null, 0, null, planRounds().metered().deliveries(), null, null);
    return new Outcome(
        Status.METERED, now, null, found, Outcome.Proven.NOTHING, effort(), turnout(false));
  }

  /** The record that ends an offer with its curve. */
  Outcome offer(OfferCurve curve, Instant now) {
    return new Outcome(
        Status.OFFERED,
        now,
        null,
        new Outcome.Result(null, null, 0, null, List.of(), curve, null),
        new Outcome.Proven(null, null, planRounds().planning().usesSafeSets()),
        effort(),
        turnout(false));
  }

  private Outcome.Effort effort() {
    Method used = fleetRounds == null ? Method.AUTO : fleetRounds.planning().method();
    boolean chosen = announcement().terms().method() == Method.AUTO && used != Method.AUTO;
    return new Outcome.Effort(
        chosen ? used : null, rounds(), result().masterSolves(), result().cuts(), stopReason);
  }

  private Outcome.Turnout turnout(boolean planned) {
    int groups = run().protocol().hasGroups() ? run().cohorts().size() : 0;
    int absent = absent().total();
    if (!run().protocol().explainsOutcome()) {
      return new Outcome.Turnout(result().agents(), absent, groups, run().leftOut());
    }
    return new Outcome.Turnout(
        result().agents(),
        absent,
        groups,
        run().leftOut(),
        result().members(),
        Absences.of(fleet, enrolments, run()),
        fleetRounds == null ? List.of() : fleetRounds.planning().reserves(),
        planned && run().protocol().hasHeadroom() ? run().agentsByNode() : List.of());
  }

  RunSigner signer() {
    return signer;
  }

  EnrolmentTracker enrolments() {
    return enrolments;
  }

  EnrolmentTimeout enrolmentTimeout() {
    return enrolmentTimeout;
  }

  boolean isAnnounced() {
    return run != null;
  }

  /** What the operator has said, once it has announced the run. */
  RunState run() {
    return requireNonNull(run);
  }

  RunResult result() {
    return requireNonNull(result);
  }

  Announcement announcement() {
    return run().announcement();
  }

  @Nullable FleetRounds fleetRounds() {
    return fleetRounds;
  }

  @Nullable Outcome outcome() {
    return run == null ? null : run.outcome().map(Recorded::message).orElse(null);
  }

  /** What each node was asked last under newton. */
  Map<Integer, Prices> lastPrices() {
    return lastPrices;
  }

  int seals(int group) {
    return seals.getOrDefault(group, 0);
  }

  int rounds() {
    return run().round();
  }
}
