package io.hushgrid.series;

/** What a series measures, and so the unit that its values are brought to. */
public enum Quantity {
  /** The mean power over a period. */
  POWER("kW"),
  /** The energy within a period. */
  ENERGY("kWh"),
  /** The price of energy, in any one currency. */
  PRICE("per kWh");

  private final String unit;

  Quantity(String unit) {
    this.unit = unit;
  }

  /** The unit, as users read it. */
  public String unit() {
    return unit;
  }
}
