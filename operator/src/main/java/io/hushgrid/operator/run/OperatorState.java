package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.supply.Grids;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.CohortChunks;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.MasterSolved;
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
final class RunState {
  private final Chains chains;
  private final Roll roll;
  private final CohortChunks chunks = new CohortChunks();
  private @Nullable Announcement announcement;
  private @Nullable Sitting sitting;
  private @Nullable Outcome outcome;
  private int seals;
  private int knownAgents;
  private int rounds;
  private int masterSolves;
  private int cuts;

  RunState(String runId, Parties parties) {
    chains = new Chains(runId, parties.operator());
    roll = new Roll(parties.trust());
  }

  void apply(RoundRecord record, Bytes digest, boolean here) {
    chains.extend(record, digest);
    RoundEvent event = record.event();
    if (event instanceof Announcement announced) {
      announcement = announced;
      knownAgents = announced.fleetSize();
    } else if (event instanceof CohortChunk chunk) {
      chunks.add(chunk, digest).ifPresent(this::seal);
    } else if (event instanceof Query query) {
      rounds = query.round();
      requireNonNull(sitting).asked(query, digest);
    } else if (event instanceof RollCall call) {
      requireNonNull(sitting).openRound().ifPresent(wait -> wait.called(call, here));
    } else if (event instanceof Settlement settlement) {
      requireNonNull(sitting).settled(settlement, digest);
    } else if (event instanceof Outcome ended) {
      outcome = ended;
      release();
    }
  }

  void apply(CutRecord record, Bytes digest, boolean here) {
    chains.extend(record, digest);
    masterSolves += record.event() instanceof MasterSolved ? 1 : 0;
    cuts += record.event() instanceof CutsAdded added ? added.cuts().size() : 0;
    if (sitting != null) {
      sitting.logged(record, here);
    }
  }

  void apply(EnrolmentRecord record, Bytes agent) {
    Rejection.require(
        announcement != null && record.announcement().equals(chains.announcement()),
        Reason.FOREIGN,
        "the enrolment is for another announcement");
    Rejection.require(
        sitting == null || record.event() instanceof Refusal, Reason.LATE, "the cohort is sealed");
    roll.add(record, agent, chains.announcement(), announcement().announcedAt());
  }

  void apply(Sum sum, Bytes digest) {
    Rejection.require(sitting != null, Reason.LATE, "no round is open");
    if (requireNonNull(sitting).take(sum)) {
      chains.tookSum(digest);
    }
  }

  private void seal(Cohort cohort) {
    release();
    seals++;
    knownAgents = Math.max(knownAgents, cohort.size());
    sitting =
        new Sitting(
            cohort,
            Grids.reserving(announcement().grid(), knownAgents - cohort.size()),
            announcement().terms());
  }

  /** Frees the solvers. */
  void release() {
    if (sitting != null) {
      sitting.close();
      sitting = null;
    }
  }

  /** The record that ends the run with no plan. */
  Outcome ending(Status status, Instant now, String reason, @Nullable Shortage shortage) {
    Double bound = sitting == null || status == Status.INFEASIBLE ? null : sitting.lowerBound();
    int agents = sitting == null ? 0 : sitting.cohort().size();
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
        sitting != null && sitting.planning().usesSafeSets(),
        rounds,
        masterSolves,
        cuts,
        agents,
        knownAgents - agents);
  }

  /** The record that ends the run by adopting its settlement. */
  Outcome adoption(
      Sitting confirmed, Settlement settlement, double mismatchKw, InstantSource clock) {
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
        rounds,
        masterSolves,
        cuts,
        agents,
        knownAgents - agents);
  }

  Chains chains() {
    return chains;
  }

  Roll roll() {
    return roll;
  }

  boolean isAnnounced() {
    return announcement != null;
  }

  Announcement announcement() {
    return requireNonNull(announcement);
  }

  @Nullable Sitting sitting() {
    return sitting;
  }

  @Nullable Outcome outcome() {
    return outcome;
  }

  int seals() {
    return seals;
  }

  int rounds() {
    return rounds;
  }
}
