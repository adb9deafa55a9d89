package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.report.RunResult;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Message;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows one run record by record: who signed each, where it stands in its chain, and what it
 * calls for.
 */
final class Replay {
  private final Pins pins;
  private final Duration solveLimit;
  private final Findings findings;
  // Shares are told apart by their round, so this does not grow with them.
  private final Set<Bytes> seen = new HashSet<>();

  private @Nullable Opened opened;
  private @Nullable CohortSums sums;
  private @Nullable AdoptedPlan owed;

  private Bytes lastCut = Bytes.EMPTY;
  private Bytes outcome = Bytes.EMPTY;

  /** What there is once the run is announced. */
  private record Opened(
      RunResult result,
      Bytes operator,
      RunState state,
      Membership members,
      Departures departures,
      Rounds rounds) {}

  Replay(Pins pins, Duration solveLimit, Findings findings) {
    this.pins = pins;
    this.solveLimit = solveLimit;
    this.findings = findings;
  }

  /** Checks the next record, and throws a {@link Flaw} or a {@link Rejection} if it fails. */
  void take(Envelope record) {
    Flaw.require(record.isSigned(), "its signature does not match it");
    findings.add(Findings.Count.SIGNATURES, 1);
    Topic<?> topic = record.topic();
    if (opened == null) {
      opened = open(record);
    } else if (topic.equals(Topic.SHARES)) {
      opened.rounds.take(read(record, Topic.SHARES, record.signer()), record);
    } else if (topic.equals(Topic.ENROLMENTS)) {
      opened.members.take(read(record, Topic.ENROLMENTS, record.signer()), record.signer());
    } else if (topic.equals(Topic.SUMS)) {
      Sum sum = read(record, Topic.SUMS, opened.result.announcement().aggregator());
      if (isNew(record)) {
        take(sum, record.digest(), opened);
      }
    } else if (topic.equals(Topic.CUTS)) {
      CutRecord cut = read(record, Topic.CUTS, opened.operator);
      if (isNew(record)) {
        take(cut, record.digest(), opened);
      }
    } else if (topic.equals(Topic.PLANS)) {
      AdoptedPlan plan = read(record, Topic.PLANS, opened.operator);
      if (isNew(record)) {
        Flaw.require(
            owed != null && OutcomeCheck.same(owed, plan),
            "it is not the plan that the run adopted");
        owed = null;
      }
    } else {
      RoundRecord round =
          read(record, topic.equals(Topic.GROUPS) ? Topic.GROUPS : Topic.ROUNDS, opened.operator);
      if (isNew(record)) {
        take(round, record, opened);
      }
    }
  }

  private Opened open(Envelope record) {
    if (!record.topic().equals(Topic.ROUNDS)
        || !(record.peek(Topic.ROUNDS).event() instanceof Announcement announcement)) {
      throw new Flaw("the records do not begin with the run's announcement");
    }
    RoundRecord first = record.peek(Topic.ROUNDS);
    Flaw.require(
        first.previous().length() + first.lastCut().length() + first.lastSum().length() == 0,
        "an announcement follows no record");
    Announcements.check(announcement, record.signer(), pins);
    seen.add(record.digest());
    Departures departures = new Departures(announcement.terms(), pins.leastDeadline());
    findings.add(Findings.Count.CHAINED, 1);
    return new Opened(
        new RunResult(first.runId(), announcement),
        record.signer(),
        RunState.announcedBy(first, record),
        new Membership(announcement, record.digest(), departures, findings),
        departures,
        new Rounds(announcement, findings));
  }

  private <T extends Message> T read(Envelope record, Topic<T> topic, Bytes signer) {
    T message = record.peek(topic);
    if (!message.runId().equals(requireNonNull(opened).result.runId())) {
      throw new Flaw("it belongs to another run, " + Wording.quote(message.runId()));
    }
    if (!record.signer().equals(signer)) {
      throw new Flaw(
          "it is signed by "
              + Hash.fingerprint(record.signer())
              + ", and only "
              + Hash.fingerprint(signer)
              + " may write it");
    }
    record.requireProtocol(opened.state.protocol());
    return message;
  }

  private boolean isNew(Envelope record) {
    boolean fresh = seen.add(record.digest());
    findings.add(Findings.Count.DUPLICATES, fresh ? 0 : 1);
    return fresh;
  }

  private void take(Sum sum, Bytes digest, Opened run) {
    Optional<long[]> total = run.rounds.take(sum, digest);
    if (outcome.length() == 0) {
      total.ifPresent(entries -> sums().learn(entries));
    }
    if (sum.tally() instanceof Missing missing) {
      run.departures.missing(sum.round(), run.rounds.cohortOf(sum), missing);
    }
  }

  private void take(CutRecord record, Bytes digest, Opened run) {
    Flaw.require(outcome.length() == 0, "the operator signed it after the run's end");
    Flaw.require(
        record.previous().equals(lastCut.length() == 0 ? run.state.digest() : lastCut),
        "it does not follow the last record of the cuts topic: one is missing or out of order");
    run.rounds.requireSummed();
    Flaw.require(
        record.round() == run.rounds.latest(),
        "it speaks of round " + record.round() + ", which is not the latest");
    sums().logged(record.event());
    lastCut = digest;
    findings.add(Findings.Count.CHAINED, 1);
    run.result.add(record);
  }

  private void take(RoundRecord record, Envelope envelope, Opened run) {
    Bytes digest = envelope.digest();
    Flaw.require(outcome.length() == 0, "the operator signed it after the run's end");
    Flaw.require(record.group() == 0, "it is for a group that the run does not have");
    run.state.append(record, envelope);
    GroupState group = run.state.group(0);
    group
        .breach()
        .ifPresent(
            breach -> {
              throw breach.why();
            });
    Flaw.require(
        record.lastCut().equals(lastCut),
        "it does not follow the last record of the cuts topic: one is missing or out of order");
    run.rounds.reliedOn(record.lastSum());
    RoundEvent event = record.event();
    if (event instanceof CohortChunk) {
      sums = null;
      run.rounds.close();
      group.cohort().ifPresent(cohort -> seal(cohort, run));
    } else if (event instanceof Query query) {
      run.rounds.ask(query, digest, sums().cohort());
      sums().asked(query);
      run.departures.asked(query.round());
    } else if (event instanceof RollCall call) {
      Flaw.require(
          call.round() == run.rounds.latest(), "the roll call is not for the latest round");
    } else if (event instanceof Settlement settlement) {
      run.rounds.requireSummed();
      sums().settled(settlement, digest);
    } else if (event instanceof Outcome ended) {
      Flaw.require(
          run.state.heads().isEmpty()
              ? record.groupHeads().isEmpty()
              : run.state.outcomeCovers(0) && record.groupHeads().size() <= 1,
          "it does not commit to the end of each group's chain: a record is missing or out of order");
      outcome = digest;
      end(ended, run);
    }
    findings.add(Findings.Count.CHAINED, 1);
    run.result.follow(run.state);
  }

  private void seal(Cohort cohort, Opened run) {
    run.members.seal(cohort);
    Announcement announcement = run.result.announcement();
    sums =
        new CohortSums(
            cohort, announcement.grid(), run.members.leftOut(), announcement.terms(), findings);
  }

  private void end(Outcome ended, Opened run) {
    Flaw.requireCount("rounds", ended.rounds(), run.result.rounds());
    Flaw.requireCount("master solves", ended.masterSolves(), run.result.masterSolves());
    Flaw.requireCount("cuts", ended.cuts(), run.result.cuts());
    Flaw.requireCount("agents", ended.agents(), run.result.agents());
    Flaw.requireCount("agents left out", ended.agentsLeftOut(), run.members.leftOut());
    run.departures.check(findings);
    if (ended.status() == Status.FAILED) {
      run.rounds.checkConflicts();
    } else {
      run.rounds.requireSummed();
    }
    new OutcomeCheck(ended, solveLimit, findings).check(sums);
    if (ended.plan() != null) {
      owed =
          new AdoptedPlan(
              run.result.runId(),
              outcome,
              run.result.announcement().grid().horizon(),
              ended.plan(),
              ended.agents(),
              ended.agentsLeftOut());
    }
  }

  private CohortSums sums() {
    if (sums == null) {
      throw new Flaw("no cohort is sealed");
    }
    return sums;
  }

  /** What must still come, if anything. */
  Optional<String> lacks() {
    if (outcome.length() == 0) {
      return Optional.of(
          opened == null
              ? "an announcement"
              : "the run's outcome: they are cut off, or the run has not ended");
    }
    return owed == null
        ? Optional.empty()
        : Optional.of("the adopted plan's record on the plans topic");
  }

  @Nullable RunResult result() {
    return opened == null ? null : opened.result;
  }

  Bytes operator() {
    return opened == null ? Bytes.EMPTY : opened.operator;
  }

  Bytes outcome() {
    return outcome;
  }
}
