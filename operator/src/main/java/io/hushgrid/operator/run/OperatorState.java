package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.report.RunResult;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.Phase;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * What a run's records add up to. Only applying a record changes it, whether just signed or read
 * back after a restart.
 */
final class OperatorState {
  private final HashChainHeads heads;
  private final EnrolmentTracker enrolments;
  private @Nullable RunState run;
  private @Nullable CohortRounds cohortRounds;

  private int seals;
  private int knownAgents;

  private @Nullable RunResult result;

  OperatorState(String runId, Parties parties) {
    heads = new HashChainHeads(runId, parties.operator());
    enrolments = new EnrolmentTracker(parties.trust());
  }

  void apply(RoundRecord record, Envelope envelope, boolean here) {
    if (run == null) {
      run = RunState.announcedBy(record, envelope);
      knownAgents = run.announcement().fleetSize();
      result = new RunResult(run.runId(), run.announcement());
      return;
    }
    run.append(record, envelope);
    heads.follow(record);
    result().follow(run);
    GroupState group = run.group(0);
    RoundEvent event = record.event();
    Bytes digest = envelope.digest();
    if (group.phase() instanceof Phase.Broken broken) {
      throw new IllegalStateException("the operator has broken a rule", broken.why());
    }
    if (event instanceof CohortChunk) {
      group.cohort().ifPresent(this::seal);
    } else if (event instanceof Query query) {
      requireNonNull(cohortRounds).asked(query, digest);
    } else if (event instanceof RollCall call) {
      requireNonNull(cohortRounds).openRound().ifPresent(timeout -> timeout.called(call, here));
    } else if (event instanceof Settlement settlement) {
      requireNonNull(cohortRounds).settled(settlement, digest);
    } else if (event instanceof Outcome) {
      release();
    }
  }

  void apply(CutRecord record, Bytes digest, boolean here) {
    heads.extend(run(), record, digest);
    result().add(record);
    if (cohortRounds != null) {
      cohortRounds.logged(record, here);
    }
  }

  void apply(EnrolmentRecord record, Bytes agent, int protocol) {
    Rejection.require(
        cohortRounds == null || record.event() instanceof Refusal,
        Reason.LATE,
        "the cohort is sealed");
    enrolments.add(record, agent, run(), protocol);
  }

  void apply(Sum sum, Bytes digest) {
    Rejection.require(cohortRounds != null, Reason.LATE, "no round is open");
    if (requireNonNull(cohortRounds).take(sum)) {
      heads.tookSum(digest);
    }
  }

  private void seal(Cohort cohort) {
    release();
    seals++;
    knownAgents = Math.max(knownAgents, cohort.size());
    cohortRounds =
        new CohortRounds(
            cohort,
            Grids.reserving(announcement().grid(), knownAgents - cohort.size()),
            announcement().terms());
  }

  /** Frees the solvers. */
  void release() {
    if (cohortRounds != null) {
      cohortRounds.close();
      cohortRounds = null;
    }
  }

  /** The record that ends the run with no plan. */
  Outcome ending(Status status, Instant now, String reason, @Nullable Shortage shortage) {
    Double bound =
        cohortRounds == null || status == Status.INFEASIBLE ? null : cohortRounds.lowerBound();
    int agents = cohortRounds == null ? 0 : cohortRounds.cohort().size();
    return new Outcome(
        status,
        now,
        reason,
        null,
        null,
        bound,
        0,
        null,
        shortage,
        cohortRounds != null && cohortRounds.planning().usesSafeSets(),
        rounds(),
        result().masterSolves(),
        result().cuts(),
        agents,
        knownAgents - agents);
  }

  /** The record that ends the run by adopting its settlement. */
  Outcome adoption(
      CohortRounds confirmed, Settlement settlement, double mismatchKw, InstantSource clock) {
    Baseline baseline = confirmed.planning().baseline();
    Double bound = confirmed.lowerBound();
    int agents = confirmed.cohort().size();
    return new Outcome(
        settlement.status(),
        clock.instant(),
        null,
        confirmed.settlementDigest(),
        settlement.plan(),
        bound == null ? null : Math.min(bound, settlement.plan().cost()),
        mismatchKw,
        baseline,
        null,
        confirmed.planning().usesSafeSets(),
        rounds(),
        result().masterSolves(),
        result().cuts(),
        agents,
        knownAgents - agents);
  }

  HashChainHeads heads() {
    return heads;
  }

  EnrolmentTracker enrolments() {
    return enrolments;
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

  @Nullable CohortRounds cohortRounds() {
    return cohortRounds;
  }

  @Nullable Outcome outcome() {
    return run == null ? null : run.outcome().map(Recorded::message).orElse(null);
  }

  int seals() {
    return seals;
  }

  int rounds() {
    return run().group(0).round();
  }
}
