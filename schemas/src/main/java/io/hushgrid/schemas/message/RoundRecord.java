package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A record of the rounds topic, signed by the operator. Each run's records form a hash chain.
 *
 * @param runId The run that this record belongs to.
 * @param previous The digest of the run's record before this one; empty in the announcement.
 * @param lastCut The digest of the run's latest record on the cuts topic; empty if there is none.
 * @param lastSum The digest of the latest total that the operator has taken from the sums topic;
 *     empty if there is none.
 * @param event What the operator says.
 */
public record RoundRecord(
    String runId, Bytes previous, Bytes lastCut, Bytes lastSum, RoundEvent event)
    implements Message {}
