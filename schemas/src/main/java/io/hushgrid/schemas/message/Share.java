package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A record of the shares topic: one member's masked answer to one query, signed by that member.
 *
 * @param runId The run that this record belongs to.
 * @param round The query's round.
 * @param query The digest of the query's record.
 * @param place The member's place in the cohort.
 * @param masked The answer plus its masks, as little-endian 64-bit integers modulo 2^64.
 * @param group The member's group.
 */
public record Share(String runId, int round, Bytes query, int place, Bytes masked, int group)
    implements Message {}
