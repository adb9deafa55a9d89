package io.hushgrid.schemas.message;

/**
 * A member has signed two different shares for one round.
 *
 * @param place The member's place in the cohort.
 */
public record Conflict(int place) implements Tally {}
