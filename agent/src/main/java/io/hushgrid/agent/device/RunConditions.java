package io.hushgrid.agent.device;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What a run and the agent's settings say about how devices are planned.
 *
 * @param horizon The periods.
 * @param shortfallPricePerKwh The price at which a car may get less than it could reach; null if it
 *     may not.
 * @param paced Whether a car that stays past the horizon takes its even share of energy within it.
 * @param stayStep The step that a car's stay is rounded inwards to; zero for none.
 */
public record RunConditions(
    Horizon horizon, @Nullable Double shortfallPricePerKwh, boolean paced, Duration stayStep) {
  /** A horizon, and nothing else. */
  public static RunConditions of(Horizon horizon) {
    return new RunConditions(horizon, null, false, Duration.ZERO);
  }

  /** Those of a run's grid and terms. */
  public static RunConditions of(Grid grid, Terms terms, Duration stayStep) {
    return new RunConditions(grid.horizon(), grid.shortfallPricePerKwh(), terms.paced(), stayStep);
  }

  /** How many periods after the horizon's start a time is. */
  public double periodsUntil(Instant time) {
    return (double) Duration.between(horizon.start(), time).toMillis()
        / (double) horizon.step().toMillis();
  }

  /** One value for every period. */
  public double[] each(double value) {
    return DoubleStream.generate(() -> value).limit(horizon.periods()).toArray();
  }
}
