package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Horizon;

/**
 * A generator's minimum up and down times, rounded up to whole periods.
 *
 * @param up How many periods it stays on after a start.
 * @param down How many it stays off after a stop.
 * @param initial How many it must stay as it is from the horizon's start.
 */
public record MinimumTimes(int up, int down, int initial) {
  /** The times of a generator on a horizon. */
  public static MinimumTimes of(Generator generator, Horizon horizon) {
    double owed = generator.initiallyOn() ? generator.minUpHours() : generator.minDownHours();
    return new MinimumTimes(
        periods(generator.minUpHours(), horizon),
        periods(generator.minDownHours(), horizon),
        periods(owed - generator.initialHours(), horizon));
  }

  private static int periods(double hours, Horizon horizon) {
    // The allowance keeps an hour at twelve periods of five minutes, whatever the division rounds
    // to.
    return (int)
        Math.max(0, Math.min(horizon.periods(), Math.ceil(hours / horizon.hours() - 1e-9)));
  }
}
