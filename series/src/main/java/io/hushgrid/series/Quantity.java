package io.hushgrid.series;

import java.util.EnumSet;

/** What a series measures, and so the unit that its values are brought to. */
public enum Quantity {
  /** The mean power over a period. */
  POWER("kW"),
  /** The energy within a period. */
  ENERGY("kWh"),
  /** The price of energy, in any one currency. */
  PRICE("per kWh"),
  /** The mean temperature over a period. */
  TEMPERATURE("°C"),
  /** A number without a unit, such as a heat pump's COP. */
  RATIO("a plain number");

  private final String unit;

  Quantity(String unit) {
    this.unit = unit;
  }

  /** The unit, as users read it. */
  public String unit() {
    return unit;
  }

  /** Whether values of this quantity can be turned into another. */
  public boolean gives(Quantity wanted) {
    return this == wanted || EnumSet.of(POWER, ENERGY).equals(EnumSet.of(this, wanted));
  }
}
