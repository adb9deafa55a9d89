package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.StopReason;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * How long a search may go on. One that is out of rounds is out of time.
 *
 * @param rounds How many it has had.
 * @param untilLimit The time until the run's limit.
 */
record Deadline(int rounds, int mostRounds, Supplier<Duration> untilLimit) {
  Duration timeLeft() {
    return rounds < mostRounds ? untilLimit.get() : Duration.ZERO;
  }

  boolean hasPassed() {
    return timeLeft().toMillis() <= 0;
  }

  /** Which limit it was, once it has passed. */
  StopReason reason() {
    return rounds < mostRounds ? StopReason.TIME_LIMIT : StopReason.ROUND_LIMIT;
  }
}
