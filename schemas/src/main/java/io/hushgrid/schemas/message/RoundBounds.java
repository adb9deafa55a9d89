package io.hushgrid.schemas.message;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The bounds on the least cost after one round.
 *
 * @param round The round.
 * @param elapsed Milliseconds since the announcement.
 * @param lowerBound No plan costs less; null before the first bound.
 * @param upperBound The cost of the best plan in hand; null before the first.
 */
public record RoundBounds(
    int round, Duration elapsed, @Nullable Double lowerBound, @Nullable Double upperBound) {}
