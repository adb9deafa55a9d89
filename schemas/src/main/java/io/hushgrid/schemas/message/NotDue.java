package io.hushgrid.schemas.message;

/**
 * Answers a roll call that came before the round's deadline had passed on the aggregator's clock.
 * It names no one.
 *
 * @param attempt The roll call that this answers.
 */
public record NotDue(int attempt) implements Tally {}
