package io.hushgrid.operator.run;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import java.util.List;

/** Signs a run's records, each naming the latest cut and the latest total that came before it. */
final class HashChainHeads {
  private final String runId;
  private final SigningKey key;
  private Bytes lastCut = Bytes.EMPTY;
  private Bytes lastSum = Bytes.EMPTY;
  private int sequence;

  HashChainHeads(String runId, SigningKey key) {
    this.runId = runId;
    this.key = key;
  }

  Envelope announce(Announcement announcement) {
    return Envelope.sign(
        Topic.ROUNDS,
        announcement.terms().protocol(),
        new RoundRecord(runId, Bytes.EMPTY, lastCut, lastSum, announcement),
        key);
  }

  Envelope sign(RunState run, int group, RoundEvent event) {
    if (event instanceof Outcome && run.protocol().hasGroups()) {
      return Envelope.sign(
          Topic.ROUNDS,
          run.protocol(),
          new RoundRecord(runId, run.digest(), lastCut, lastSum, event, 0, run.heads()),
          key);
    }
    return Envelope.sign(
        run.chainTopic(),
        run.protocol(),
        new RoundRecord(
            runId,
            run.group(group).head(),
            lastCut,
            lastSum,
            event,
            group,
            List.of(),
            run.protocol().hasGroups() ? sequence + 1 : 0),
        key);
  }

  Envelope sign(RunState run, int round, CutEvent event) {
    return Envelope.sign(
        Topic.CUTS, run.protocol(), new CutRecord(runId, cutHead(run), round, event), key);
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
