package io.hushgrid.agent.ocpp;

import io.hushgrid.series.BadInputException;

/**
 * What a charging station can be told.
 *
 * @param connector Its connector (OCPP 1.6) or EVSE (2.0.1), from 1.
 * @param phases How many phases the car draws on; 0 for direct current.
 * @param volts The voltage from a phase to neutral.
 * @param minAmps The least current in a phase, short of none.
 * @param maxPeriods The most periods in one schedule.
 */
public record Charger(int connector, int phases, double volts, double minAmps, int maxPeriods) {
  /** The voltage that is taken where none is given. */
  public static final double USUAL_VOLTS = 230;

  /** The least current that a station can signal to a car. */
  public static final double LEAST_AMPS = 6;

  /** The most periods that OCPP 2.0.1 allows in a schedule. */
  public static final int MOST_PERIODS = 1024;

  private static final double MOST_KW_ON_ONE_PHASE = 7.4;

  /** Refuses what no station is. */
  public Charger {
    require(connector >= 1, "connector is a whole number from 1");
    require(phases >= 0 && phases <= 3, "phases is 1, 2 or 3, or 0 for direct current");
    require(volts >= 50 && volts <= 1500, "volts is from 50 to 1500");
    require(minAmps >= 0 && minAmps <= 1000, "minAmps is from 0 to 1000");
    require(
        maxPeriods >= 1 && maxPeriods <= MOST_PERIODS, "maxPeriods is from 1 to " + MOST_PERIODS);
  }

  /** The station of a car of which only the power is known: one phase up to 32 A, three above. */
  public static Charger usualFor(double maxKw) {
    return new Charger(
        1, maxKw <= MOST_KW_ON_ONE_PHASE ? 1 : 3, USUAL_VOLTS, LEAST_AMPS, MOST_PERIODS);
  }

  /** The least power that it can deliver, short of none. */
  public double leastKw() {
    return phases == 0 ? 0 : minAmps * wattsPerAmp() / 1000;
  }

  double wattsPerAmp() {
    return volts * Math.max(1, phases);
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new BadInputException(rule);
    }
  }
}
