package io.hushgrid.agent.device;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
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
 * @param paced Whether a car that stays past the horizon takes its even part of energy within it.
 * @param stayStep The step that stays, appliances' windows and tanks' outflows are rounded to; zero
 *     for none.
 * @param fullTargetsFirst Whether chain may plan cars that could go short, for as long as none
 *     does.
 * @param tightBounds Whether the supply has yes-or-no choices. The operator makes them by the
 *     bounds in its cuts, so those are worth a solve of their own.
 * @param billsCount Whether a household's bill is a part of the plan's cost.
 */
public record RunConditions(
    Horizon horizon,
    @Nullable Double shortfallPricePerKwh,
    boolean paced,
    Duration stayStep,
    boolean fullTargetsFirst,
    boolean tightBounds,
    boolean billsCount) {
  /** A horizon, and nothing else. */
  public static RunConditions of(Horizon horizon) {
    return new RunConditions(horizon, null, false, Duration.ZERO, false, false, false);
  }

  /** Those of a run's grid and terms. */
  public static RunConditions of(Grid grid, Terms terms, Duration stayStep) {
    return new RunConditions(
        grid.horizon(),
        grid.shortfallPricePerKwh(),
        terms.paced(),
        stayStep,
        grid.shortfallPricePerKwh() != null
            && terms.method() == Method.AUTO
            && terms.protocol().triesFullTargetsFirst(),
        grid.hasChoices(),
        !grid.operatorIsSupplier());
  }

  /** The same conditions, for agents that do not allow chain. */
  public RunConditions withoutChain() {
    return new RunConditions(
        horizon, shortfallPricePerKwh, paced, stayStep, false, tightBounds, billsCount);
  }

  /** How many periods after the horizon's start a time is. */
  public double periodsUntil(Instant time) {
    return (double) Duration.between(horizon.start(), time).toMillis()
        / (double) horizon.step().toMillis();
  }

  /** The same conditions, with every time as it is. */
  public RunConditions unrounded() {
    return new RunConditions(
        horizon,
        shortfallPricePerKwh,
        paced,
        Duration.ZERO,
        fullTargetsFirst,
        tightBounds,
        billsCount);
  }

  /** The same conditions, under which no car goes short by choice, and no bill counts. */
  public RunConditions unpriced() {
    return new RunConditions(horizon, null, paced, stayStep, fullTargetsFirst, tightBounds, false);
  }

  /** Those of a household that plans by itself. */
  public static RunConditions alone(
      Horizon horizon, @Nullable Double shortfallPricePerKwh, boolean paced) {
    return new RunConditions(
        horizon, shortfallPricePerKwh, paced, Duration.ZERO, false, false, true);
  }

  /** The start of the stay step that a time is in; the time itself if there is no step. */
  public Instant roundedDown(Instant time) {
    if (stayStep.toMillis() == 0) {
      return time;
    }
    // Steps count from local midnight, so that every agent rounds to the same times.
    long offset = 1000L * horizon.zone().getRules().getOffset(horizon.start()).getTotalSeconds();
    long millis = time.toEpochMilli();
    return Instant.ofEpochMilli(millis - Math.floorMod(millis + offset, stayStep.toMillis()));
  }

  /**
   * The first start of a stay step from a time on. A time that has come is the horizon's start, so
   * that a device which is under way need not break off.
   */
  public Instant roundedUp(Instant time) {
    if (!time.isAfter(horizon.start())) {
      return horizon.start();
    }
    Instant down = roundedDown(time);
    return down.toEpochMilli() == time.toEpochMilli() ? down : down.plus(stayStep);
  }

  /** Whether a period is the last to begin in its stay step. */
  boolean endsStayStep(int period) {
    return !roundedDown(horizon.startOf(period)).equals(roundedDown(horizon.startOf(period + 1)));
  }

  /** One value for every period. */
  public double[] each(double value) {
    return DoubleStream.generate(() -> value).limit(horizon.periods()).toArray();
  }
}
