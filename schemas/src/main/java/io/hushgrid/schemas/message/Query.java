package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * One question to the whole cohort. Masks are bound to the digest of its record.
 *
 * @param round Counts from 1 through the run, across cohorts.
 * @param cohort The digest of the cohort's last chunk.
 * @param question What to answer.
 */
public record Query(int round, Bytes cohort, Question question) implements RoundEvent {}
