package io.hushgrid.operator.run;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PublishedPlan;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Status;
import java.util.List;

/** Signs a run's records, each naming the latest cut and the latest total that came before it. */
final class RunSigner {
  private final String runId;
  private final SigningKey key;
  private Bytes lastCut = Bytes.EMPTY;
  private Bytes lastSum = Bytes.EMPTY;
  private int sequence;

  RunSigner(String runId, SigningKey key) {
    this.runId = runId;
    this.key = key;
  }

  Envelope announce(Announcement announcement) {
    var first = new RoundRecord(runId, Bytes.EMPTY, lastCut, lastSum, announcement);
    return Envelope.sign(Topic.ROUNDS, announcement.terms().protocol(), first, key);
  }

  Envelope sign(RunState run, int group, RoundEvent event) {
    boolean grouped = run.protocol().hasGroups();
    if (event instanceof Outcome && grouped) {
      var end = new RoundRecord(runId, run.digest(), lastCut, lastSum, event, 0, run.heads());
      return Envelope.sign(Topic.ROUNDS, run.protocol(), end, key);
    }
    Bytes head = run.group(group).head();
    int place = grouped ? nextSequence() : 0;
    var next = new RoundRecord(runId, head, lastCut, lastSum, event, group, List.of(), place);
    return Envelope.sign(run.chainTopic(), run.protocol(), next, key);
  }

  Envelope sign(RunState run, int round, CutEvent event) {
    return Envelope.sign(
        Topic.CUTS, run.protocol(), new CutRecord(runId, cutHead(run), round, event), key);
  }

  /** What pipelines are told of an adopted plan or a metered period. */
  List<Envelope> publish(RunState run) {
    Recorded<Outcome> ended = run.outcome().orElseThrow();
    if (ended.message().status() == Status.METERED) {
      return List.of(
          Envelope.sign(
              Topic.DELIVERIES,
              Delivery.of(runId, run.announcement(), ended.message(), ended.digest()),
              key));
    }
    Plan plan = ended.message().plan();
    if (plan == null || !run.announcement().terms().purpose().isAdopted()) {
      return List.of();
    }
    Grid grid = run.announcement().grid();
    Outcome.Turnout turnout = ended.message().turnout();
    AdoptedPlan adopted =
        new AdoptedPlan(
            runId,
            ended.digest(),
            grid.horizon(),
            PublishedPlan.of(plan),
            turnout.agents(),
            turnout.agentsLeftOut());
    Envelope total = Envelope.sign(Topic.PLANS, adopted, key);
    AdoptedFlows flows = AdoptedFlows.of(runId, ended.digest(), grid, plan);
    return grid.network().isEmpty()
        ? List.of(total)
        : List.of(total, Envelope.sign(Topic.NODES, flows, key));
  }

  void follow(RoundRecord record) {
    // Recovery reads no total of an earlier cohort, so the chain itself has to say which came last.
    lastSum = record.lastSum();
    sequence = Math.max(sequence, record.sequence());
  }

  /** The place among all groups' records that the next one has. */
  int nextSequence() {
    return sequence + 1;
  }

  void extend(RunState run, CutRecord record, Bytes digest) {
    Rejection.require(
        record.previous().equals(cutHead(run)),
        Reason.DUPLICATE,
        "the record is not the next in its chain");
    lastCut = digest;
  }

  void tookSum(Bytes digest) {
    lastSum = digest;
  }

  Bytes cutHead(RunState run) {
    return lastCut.length() == 0 ? run.digest() : lastCut;
  }
}
