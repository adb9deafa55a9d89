package io.hushgrid.problems.sweep;

import java.util.Locale;

/**
 * One feature of a small problem. A seed draws its tags first, and the problem follows from them.
 */
public enum Tag {
  /** Cars that only charge. */
  CAR,
  /** Cars that can feed in. */
  TWO_WAY,
  /** Water heaters. */
  TANK,
  /** Batteries. */
  BATTERY,
  /** Heat pumps. */
  HEAT_PUMP,
  /** Appliances with one unbroken run. */
  APPLIANCE,
  /** Loads with a fixed energy. */
  FLEXIBLE,
  /** Loads with limits on their ramps, as rows. */
  POLYHEDRON,
  /** Stores lose energy. */
  LOSSY,
  /** Feeding in has a cost. */
  WEAR,
  /** A battery's last level has a worth. */
  END_VALUE,
  /** Chargers have a least power. */
  MIN_KW,
  /** Chargers have a most number of starts. */
  MAX_STARTS,
  /** Chargers have either rule, or there are appliances. */
  RULES,
  /** Each household has a fuse. */
  FUSE,
  /** All households are the same. */
  ALIKE,
  /** The households are behind nodes with limits. */
  NETWORK,
  /** There are generators. */
  GENERATOR,
  /** There is no connection. */
  ISLAND,
  /** There is sun. */
  PV,
  /** Power can be sold. Without this, spare sun is spilled. */
  EXPORT,
  /** One price throughout. */
  FLAT,
  /** A price for the night, the day and the evening. */
  TIME_OF_USE,
  /** A price for each hour. */
  HOURLY,
  /** Hourly prices, of which some are below zero. */
  NEGATIVE,
  /** The highest import has a price. */
  PEAK_PRICE,
  /** The square of the import has a price. */
  QUADRATIC,
  /** Limits are 1.5 to 2.5 times the least that the relaxation allows. */
  ROOMY,
  /** They are 1.05 to 1.3 times that. */
  TIGHT,
  /** They are 1.001 to 1.02 times that. */
  BARELY,
  /** One is below that, so that a penalty is paid or there is no plan. */
  TOO_SMALL,
  /** Limits may be passed at a price. */
  OVERLOAD_PRICE,
  /** Cars may go short at a price. */
  SHORTFALL_PRICE,
  /** Such a price is 1,000 times the energy's or more. */
  HUGE_PENALTY;

  /** The name that users type and read. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
