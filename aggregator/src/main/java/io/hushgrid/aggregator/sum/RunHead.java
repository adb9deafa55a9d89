package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.run.GroupChain;
import io.hushgrid.protocol.run.Phase;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.time.Duration;
import java.time.Instant;

/**
 * How far the relay has followed one group's chain.
 *
 * @param expiresAt When this may be dropped.
 * @param periods The length of the horizon; 0 once the run has ended.
 * @param sequence How many records followed the announcement.
 * @param digest The digest of the latest record.
 * @param round The latest query's round.
 * @param sealing The latest cohort.
 * @param roundDeadline How long before a member may be reported missing; zero under protocol 1.
 */
record RunHead(
    Instant expiresAt,
    int periods,
    long sequence,
    Bytes digest,
    int round,
    RunHead.Sealing sealing,
    Duration roundDeadline) {
  static final Format<RunHead> FORMAT = new Format<>(RunHead.class, "run-head", 2);

  /**
   * A cohort, as far as its chunks have come.
   *
   * @param chunks How many chunks it has.
   * @param received How many have come.
   * @param members How many members they list.
   * @param digest The digest of the latest chunk.
   */
  record Sealing(int chunks, int received, int members, Bytes digest) {
    static final Sealing NONE = new Sealing(0, 0, 0, Bytes.EMPTY);

    boolean complete() {
      return chunks > 0 && received == chunks;
    }
  }

  boolean ended() {
    return periods == 0;
  }

  /** It stays until the run expires, so that a replayed beginning cannot reopen the chain. */
  RunHead end() {
    return new RunHead(expiresAt, 0, sequence + 1, Bytes.EMPTY, 0, Sealing.NONE, Duration.ZERO);
  }

  RunHead after(GroupChain chain) {
    return after(chain, sealing);
  }

  RunHead after(GroupChain chain, Sealing newSealing) {
    return new RunHead(
        expiresAt, periods, sequence + 1, chain.head(), chain.round(), newSealing, roundDeadline);
  }

  /** The chain, but for its settlement: whether a confirmation names it is for agents to judge. */
  GroupChain chain(Protocol protocol) {
    Phase phase;
    if (sealing.complete()) {
      phase = new Phase.Confirming(sealing.digest(), null);
    } else if (sealing.chunks() > 0) {
      phase = new Phase.Sealing(sealing.chunks(), sealing.received(), sealing.members());
    } else {
      phase = protocol.hasGroups() ? new Phase.Opened() : new Phase.Enrolling();
    }
    return new GroupChain(protocol, digest, round, phase);
  }
}
