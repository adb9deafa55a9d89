package io.hushgrid.schemas.message;

import java.time.Duration;
import java.util.OptionalDouble;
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
    int round, Duration elapsed, @Nullable Double lowerBound, @Nullable Double upperBound) {
  /** The time since the announcement, to the millisecond. */
  public double seconds() {
    return elapsed.toMillis() / 1000.0;
  }

  /** Their distance as a fraction of max(1, |upperBound|), once there are both. */
  public OptionalDouble gap() {
    return lowerBound == null || upperBound == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Math.max(0, upperBound - lowerBound) / Math.max(1, Math.abs(upperBound)));
  }
}
