package io.hushgrid.operator.run;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;

/** The heads of a run's two hash chains, and of the sums that it has taken. */
final class Chains {
  private final String runId;
  private final SigningKey key;
  private Bytes announcement = Bytes.EMPTY;
  private Bytes lastRound = Bytes.EMPTY;
  private Bytes lastCut = Bytes.EMPTY;
  private Bytes lastSum = Bytes.EMPTY;

  Chains(String runId, SigningKey key) {
    this.runId = runId;
    this.key = key;
  }

  Envelope sign(RoundEvent event) {
    return Envelope.sign(
        Topic.ROUNDS, new RoundRecord(runId, lastRound, lastCut, lastSum, event), key);
  }

  Envelope sign(int round, CutEvent event) {
    return Envelope.sign(Topic.CUTS, new CutRecord(runId, cutHead(), round, event), key);
  }

  void extend(RoundRecord record, Bytes digest) {
    Rejection.require(
        record.previous().equals(lastRound),
        Reason.DUPLICATE,
        "the record is not the next in its chain");
    announcement = announcement.length() == 0 ? digest : announcement;
    lastRound = digest;
    // Recovery reads no total of an earlier cohort, so the chain itself has to say which came last.
    lastSum = record.lastSum();
  }

  void extend(CutRecord record, Bytes digest) {
    Rejection.require(
        record.previous().equals(cutHead()),
        Reason.DUPLICATE,
        "the record is not the next in its chain");
    lastCut = digest;
  }

  void tookSum(Bytes digest) {
    lastSum = digest;
  }

  /** The announcement's digest. */
  Bytes announcement() {
    return announcement;
  }

  /** The digest of the latest record on the rounds topic. */
  Bytes lastRound() {
    return lastRound;
  }

  Bytes cutHead() {
    return lastCut.length() == 0 ? announcement : lastCut;
  }
}
