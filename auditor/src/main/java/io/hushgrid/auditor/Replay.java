package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Message;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PublishedPlan;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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

  /** The body of each record that an adopted plan still calls for. */
  private final Map<Topic<?>, Bytes> owed = new LinkedHashMap<>();

  private Bytes lastCut = Bytes.EMPTY;
  private Bytes outcome = Bytes.EMPTY;

  /** What there is once the run is announced. */
  private record Opened(RunResult result, Bytes operator, RunState state, GroupsCheck groups) {}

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
      opened.groups.take(read(record, Topic.SHARES, record.signer()), record);
    } else if (topic.equals(Topic.ENROLMENTS)) {
      opened.groups.take(read(record, Topic.ENROLMENTS, record.signer()), record.signer());
    } else if (topic.equals(Topic.SUMS)) {
      Sum sum = read(record, Topic.SUMS, opened.result.announcement().aggregator());
      if (isNew(record)) {
        opened.groups.take(sum, record.digest());
      }
    } else if (topic.equals(Topic.CUTS)) {
      CutRecord cut = read(record, Topic.CUTS, opened.operator);
      if (isNew(record)) {
        take(cut, record.digest(), opened);
      }
    } else if (topic.equals(Topic.PLANS)) {
      publish(record, Topic.PLANS, opened.operator);
    } else if (topic.equals(Topic.DELIVERIES)) {
      publish(record, Topic.DELIVERIES, opened.operator);
    } else if (topic.equals(Topic.NODES)) {
      publish(record, Topic.NODES, opened.operator);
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
    findings.add(Findings.Count.CHAINED, 1);
    RunState state = RunState.announcedBy(first, record);
    RunResult result = new RunResult(first.runId(), announcement);
    return new Opened(result, record.signer(), state, new GroupsCheck(state, pins, findings));
  }

  private <T extends Message> void publish(Envelope record, Topic<T> topic, Bytes operator) {
    Bytes body = topic.codec().encode(read(record, topic, operator));
    Flaw.require(
        !isNew(record) || body.equals(owed.remove(topic)),
        topic.equals(Topic.DELIVERIES)
            ? "it is not the delivery that the run found"
            : "it is not the plan that the run adopted");
  }

  private <T extends Message> T read(Envelope record, Topic<T> topic, Bytes signer) {
    T message = record.peek(topic);
    if (!message.runId().equals(requireNonNull(opened).result.runId())) {
      throw new Flaw("it belongs to another run, %s", Wording.quote(message.runId()));
    }
    Flaw.require(
        record.signer().equals(signer),
        "it is signed by %s, and only %s may write it",
        record.signer(),
        signer);
    record.requireProtocol(opened.state.protocol());
    return message;
  }

  private boolean isNew(Envelope record) {
    boolean fresh = seen.add(record.digest());
    findings.add(Findings.Count.DUPLICATES, fresh ? 0 : 1);
    return fresh;
  }

  private void take(CutRecord record, Bytes digest, Opened run) {
    Flaw.require(outcome.length() == 0, "the operator signed it after the run's end");
    Flaw.require(
        record.previous().equals(lastCut.length() == 0 ? run.state.digest() : lastCut),
        "it does not follow the last record of the cuts topic: one is missing or out of order");
    run.groups.requireSummed();
    Flaw.require(
        record.round() == run.state.round(),
        "it speaks of round %s, which is not the latest",
        record.round());
    run.groups.sums().logged(record.event());
    lastCut = digest;
    findings.add(Findings.Count.CHAINED, 1);
    run.result.add(record);
  }

  private void take(RoundRecord record, Envelope envelope, Opened run) {
    Bytes digest = envelope.digest();
    Flaw.require(outcome.length() == 0, "the operator signed it after the run's end");
    Flaw.require(
        record.group() == 0 || envelope.topic().equals(Topic.GROUPS),
        "it is for a group that the run does not have");

    run.state.append(record, envelope);
    var breach = run.state.group(record.group()).breach();
    if (breach.isPresent()) {
      throw breach.get().why();
    }
    Flaw.require(
        record.lastCut().equals(lastCut),
        "it does not follow the last record of the cuts topic: one is missing or out of order");
    run.groups.reliedOn(record.lastSum());
    if (record.event() instanceof Outcome ended) {
      Flaw.require(
          !run.state.protocol().hasGroups()
              || (record.groupHeads().equals(run.state.heads())
                  && run.state.heads().stream()
                      .allMatch(head -> run.state.outcomeCovers(head.group()))),
          "it does not commit to the end of each group's chain: a record is missing or out of order");
      outcome = digest;
      end(ended, run);
    } else {
      run.groups.take(record.group(), record.event(), digest);
    }
    findings.add(Findings.Count.CHAINED, 1);
    run.result.follow(run.state);
  }

  private void end(Outcome ended, Opened run) {
    Outcome.Effort effort = ended.effort();
    Outcome.Turnout turnout = ended.turnout();
    requireCount("rounds", effort.rounds(), run.result.rounds());
    requireCount("master solves", effort.masterSolves(), run.result.masterSolves());
    requireCount("cuts", effort.cuts(), run.result.cuts());
    requireCount("agents", turnout.agents(), run.result.agents());
    requireCount("agents left out", turnout.agentsLeftOut(), run.groups.absent().total());
    int groups = run.state.protocol().hasGroups() ? run.state.cohorts().size() : 0;
    requireCount("groups", turnout.groups(), groups);
    Flaw.require(
        turnout.groupsLeftOut().equals(run.state.leftOut()),
        "it misstates the groups that were left out");
    if (run.state.protocol().explainsOutcome()) {
      requireCount("members", turnout.members(), run.result.members());
      checkMissing(turnout.missing(), run.state);
    }
    if (run.state.protocol().hasHeadroom()) {
      Flaw.require(
          turnout
              .agentsByNode()
              .equals(ended.plan() == null ? List.of() : run.state.agentsByNode()),
          "it misstates the households that share the headroom");
    }
    run.groups.finish(ended.status() == Status.FAILED);
    new OutcomeCheck(run.state.announcement(), ended, solveLimit, findings)
        .check(run.state.cohorts().isEmpty() ? null : run.groups.sums());
    if (ended.status() == Status.METERED) {
      owe(
          Topic.DELIVERIES,
          Delivery.of(run.result.runId(), run.state.announcement(), ended, outcome));
    }
    Plan plan = ended.plan();
    Grid grid = run.state.announcement().grid();
    if (plan != null && run.state.announcement().terms().purpose().isAdopted()) {
      String runId = run.result.runId();
      owe(
          Topic.PLANS,
          new AdoptedPlan(
              runId,
              outcome,
              grid.horizon(),
              PublishedPlan.of(plan),
              turnout.agents(),
              turnout.agentsLeftOut()));
      if (!grid.network().isEmpty()) {
        owe(Topic.NODES, AdoptedFlows.of(runId, outcome, grid, plan));
      }
    }
  }

  /** Why a member is missing is the operator's word, but it may name none that took part. */
  private static void checkMissing(List<Absence> missing, RunState run) {
    Set<String> named =
        missing.stream().flatMap(absence -> absence.blocks().stream()).collect(Collectors.toSet());
    Flaw.require(
        run.cohorts().values().stream()
            .flatMap(cohort -> cohort.blocks().stream())
            .noneMatch(block -> named.contains(block.certificate().block())),
        "it names a block as missing that is in a cohort");
  }

  private static void requireCount(String what, int stated, int found) {
    Flaw.require(stated == found, "it states %s %s, and the records give %s", stated, what, found);
  }

  private <T> void owe(Topic<T> topic, T record) {
    owed.put(topic, topic.codec().encode(record));
  }

  /** What must still come, if anything. */
  Optional<String> lacks() {
    if (outcome.length() == 0) {
      return Optional.of(
          opened == null
              ? "an announcement"
              : "the run's outcome: they are cut off, or the run has not ended");
    }
    return owed.keySet().stream()
        .findFirst()
        .map(
            topic ->
                (topic.equals(Topic.DELIVERIES) ? "its" : "the adopted plan's")
                    + " record on the "
                    + topic
                    + " topic");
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
