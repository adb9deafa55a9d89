package io.hushgrid.schemas.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The bounds after a round.
 *
 * @param at When the operator had finished with the round's sum.
 * @param lowerBound No plan costs less; null before the first bound.
 * @param upperBound The cost of the best plan in hand; null before the first.
 */
public record Progress(Instant at, @Nullable Double lowerBound, @Nullable Double upperBound)
    implements CutEvent {}
