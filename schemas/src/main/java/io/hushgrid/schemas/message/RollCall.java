package io.hushgrid.schemas.message;

/**
 * Asks the aggregator who has not answered. It leaves the round open.
 *
 * @param round The round that is overdue.
 * @param attempt Counts this round's roll calls from 1.
 */
public record RollCall(int round, int attempt) implements RoundEvent {}
