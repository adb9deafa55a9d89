package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A record of the sums topic, signed by the aggregator.
 *
 * @param runId The run that this record belongs to.
 * @param round The query's round.
 * @param query The digest of the query's record.
 * @param tally The total, or why there is none.
 * @param group The group that was asked.
 */
public record Sum(String runId, int round, Bytes query, Tally tally, int group)
    implements Message {}
