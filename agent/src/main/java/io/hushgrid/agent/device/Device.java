package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.schemas.AvroUnion;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Something in a household whose power can be planned. Each type has a package of its own, and a
 * line in {@link DeviceType}.
 *
 * <p>From one run to the next a device carries one amount: a level, or the energy that it still
 * needs.
 */
@AvroUnion(DeviceType.class)
public interface Device {
  /** Its name within its agent. */
  String id();

  /**
   * States what its fields must keep to, whether they came from a file, an event or an earlier run.
   */
  void check(FieldRules rules);

  /**
   * Its limits, once it has been checked. Targets that are out of reach give way, and are noted.
   */
  DeviceLimits limits(Horizon horizon, List<Shortfall> shortfalls);

  /** The field that decides its greatest power. */
  default String powerField() {
    return "maxKw";
  }

  /** The amount that it has at the horizon's start; empty if it carries nothing. */
  OptionalDouble amount();

  /** The same device with another amount at the horizon's start. */
  Device withAmount(double amount);

  /**
   * The rate at which a period's power changes its amount, in the sense of {@link #amountAfter}.
   */
  default double netKw(double kw, int period, Horizon horizon) {
    return kw;
  }

  /** Its amount after some hours at a net rate. */
  default double amountAfter(double amount, double netKw, double hours) {
    return amount - netKw * hours;
  }

  /** The highest level that it can report; empty if it has no level. */
  default OptionalDouble highestLevel() {
    return OptionalDouble.empty();
  }

  /**
   * What tells it from the agent's other devices from run to run. Stored tracks are matched by it.
   */
  default String identity() {
    return id();
  }
}
