package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A record of the cuts topic, signed by the operator. Each run's records form a hash chain.
 *
 * @param runId The run that this record belongs to.
 * @param previous The digest of the run's record before this one; the announcement's digest in the
 *     first.
 * @param round The latest round whose sum the operator had. The record speaks of that round's
 *     cohort.
 * @param event What the operator has learned.
 * @param group The group that the record speaks of, if it speaks of one; otherwise 0.
 */
public record CutRecord(String runId, Bytes previous, int round, CutEvent event, int group)
    implements Message {

  /** A record of group 0, which is the only one under protocol 1. */
  public CutRecord(String runId, Bytes previous, int round, CutEvent event) {
    this(runId, previous, round, event, 0);
  }
}
