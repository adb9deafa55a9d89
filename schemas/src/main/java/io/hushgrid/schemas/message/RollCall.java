package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Asks the aggregator who has not answered. It leaves the round open.
 *
 * @param round The round that is overdue.
 * @param attempt Counts this round's roll calls from 1.
 * @param resend The members who should send their shares again: a bitmap like that of {@link
 *     Missing}.
 */
public record RollCall(int round, int attempt, Bytes resend) implements RoundEvent {}
