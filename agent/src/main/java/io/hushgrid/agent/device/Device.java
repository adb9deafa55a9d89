package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.priced.DeviceModel;
import io.hushgrid.schemas.AvroUnion;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import java.util.Optional;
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
   * Its true limits and costs, once it has been checked. Targets that are out of reach give way,
   * and are noted.
   */
  DeviceModel model(RunConditions run, List<Shortfall> shortfalls);

  /**
   * Its limits under the methods other than newton. Where they cannot express it, these are a safe
   * subset: by default, only what it does with no plan.
   */
  default DeviceLimits limits(RunConditions run, List<Shortfall> shortfalls) {
    DeviceLimits fixed =
        BoxLimits.exactly(model(run, shortfalls).usualKw(run.each(Double.POSITIVE_INFINITY)));
    shortfalls.add(Shortfall.ofMethod(id()));
    return fixed;
  }

  /** Whether it has losses, a cost of its own or a rule, which newton serves best or alone. */
  boolean needsPrices(RunConditions run);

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

  /** Its amount when it reports a level in kWh; empty if it has no such level. */
  default OptionalDouble amountAtLevel(double kwh) {
    return OptionalDouble.empty();
  }

  /** Its amount when it reports a temperature; empty if it has none. */
  default OptionalDouble amountAtTemperature(double celsius) {
    return OptionalDouble.empty();
  }

  /**
   * The same device, knowing what the adopted schedules had it do before a horizon, and plan for it
   * in that horizon.
   */
  default Device knowing(List<Stretch> course, Horizon horizon) {
    return this;
  }

  /** Whether {@link #knowing} needs all that it has done, which must then be kept. */
  default boolean needsItsPast() {
    return false;
  }

  /** What is likely to be a mistake in its fields, though it can be planned. */
  default Optional<String> doubt() {
    return Optional.empty();
  }

  /**
   * What tells it from the agent's other devices from run to run. Stored tracks are matched by it.
   */
  default String identity() {
    return id();
  }
}
