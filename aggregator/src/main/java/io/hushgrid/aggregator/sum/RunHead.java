package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import java.time.Instant;

/**
 * How far the relay has followed one run.
 *
 * @param expiresAt When this may be dropped.
 * @param periods The length of the horizon; 0 once the run has ended.
 * @param sequence How many records followed the announcement.
 * @param digest The digest of the latest record.
 * @param round The latest query's round.
 * @param sealing The latest cohort.
 */
record RunHead(
    Instant expiresAt,
    int periods,
    long sequence,
    Bytes digest,
    int round,
    RunHead.Sealing sealing) {
  static final Format<RunHead> FORMAT = new Format<>(RunHead.class, "run-head", 1);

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

  RunHead after(Envelope record, int newRound, Sealing newSealing) {
    return new RunHead(expiresAt, periods, sequence + 1, record.digest(), newRound, newSealing);
  }
}
