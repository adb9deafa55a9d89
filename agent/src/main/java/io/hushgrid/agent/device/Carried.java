package io.hushgrid.agent.device;

import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a device carries from one run to the next. That is one amount: a level, or by default the
 * energy that it still needs.
 */
public interface Carried {
  /** What any device carries, which may be nothing. */
  static Carried by(Device device) {
    return device instanceof Carried carried ? carried : new Nothing(device);
  }

  /** The device's name within its agent. */
  String id();

  /** The amount that it has at the horizon's start; empty if it carries nothing. */
  OptionalDouble amount();

  /** The same device with another amount at the horizon's start. */
  Device withAmount(double amount);

  /**
   * The same, knowing also what the adopted schedules had it do before a horizon, and plan for it
   * in that horizon.
   */
  default Device resumed(double amount, List<Stretch> course, Horizon horizon) {
    return withAmount(amount);
  }

  /** Whether {@link #resumed} needs all that it has done, which must then be kept. */
  default boolean needsItsPast() {
    return false;
  }

  /**
   * The rate at which a period's power changes its amount, in the sense of {@link #amountAfter}.
   */
  default double netKw(double kw, int period, Horizon horizon) {
    return kw;
  }

  /** Its amount after some hours at a net rate. */
  default double amountAfter(double amount, double netKw, double hours) {
    return amount().isEmpty() ? amount : amount - netKw * hours;
  }

  /**
   * The rate at which a value of its course changes its amount, if its meter alone tells that. A
   * tank's or a house's also depends on what no meter shows.
   */
  default OptionalDouble amountRate(double netKw) {
    return OptionalDouble.empty();
  }

  /** The level at which it is full, if it has one. */
  default OptionalDouble capacityKwh() {
    return OptionalDouble.empty();
  }

  /** Its amount when it reports a level in kWh; empty if it has no such level. */
  default OptionalDouble amountAtLevel(double kwh) {
    return OptionalDouble.empty();
  }

  /** Its amount when it reports a temperature; empty if it has none. */
  default OptionalDouble amountAtTemperature(double celsius) {
    return OptionalDouble.empty();
  }

  /**
   * What tells it from the agent's other devices from run to run. Stored tracks are matched by it.
   */
  default String identity() {
    return id();
  }

  /**
   * Stands for a device that is the same in every run.
   *
   * @param device The device.
   */
  record Nothing(Device device) implements Carried {
    @Override
    public String id() {
      return device.id();
    }

    @Override
    public OptionalDouble amount() {
      return OptionalDouble.empty();
    }

    @Override
    public Device withAmount(double amount) {
      return device;
    }
  }
}
