package io.hushgrid.agent.flex;

import io.hushgrid.agent.device.Battery;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.agent.device.Polyhedron;
import io.hushgrid.agent.device.WaterHeater;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import java.util.function.Function;

/**
 * One device's limits, checked and brought within reach, but not yet rounded.
 *
 * @param sizeKw Its greatest absolute power, summed over periods.
 * @param sizeField The field that decides that size.
 * @param rounded Its set in a given unit.
 */
record Limits(double sizeKw, String sizeField, Function<FixedPoint, DeviceSet> rounded) {
  static Limits of(Device device, Horizon horizon, List<Shortfall> shortfalls) {
    DeviceRules.check(device, horizon.periods());
    if (device instanceof Flexible flexible) {
      return box(BoxLimits.of(flexible, horizon, shortfalls));
    }
    if (device instanceof Ev car) {
      return box(BoxLimits.of(car, horizon, shortfalls));
    }
    if (device instanceof WaterHeater tank) {
      return store(StoreLimits.of(tank, horizon, shortfalls), "maxKw");
    }
    if (device instanceof Battery battery) {
      return store(
          StoreLimits.of(battery, horizon, shortfalls),
          battery.chargeKw() >= battery.dischargeKw() ? "chargeKw" : "dischargeKw");
    }
    PolyhedronLimits limits = PolyhedronLimits.of((Polyhedron) device, horizon);
    return new Limits(limits.sizeKw(), "maxKw", unit -> new GeneralSet(limits, unit));
  }

  private static Limits box(BoxLimits limits) {
    return new Limits(limits.sizeKw(), "maxKw", unit -> new BoxSet(limits, unit));
  }

  private static Limits store(StoreLimits limits, String sizeField) {
    boolean lossless = limits.kept() == 1 && limits.convertsWithoutLoss();
    return new Limits(
        limits.sizeKw(),
        sizeField,
        unit -> lossless ? new StoreSet(limits, unit) : new GeneralSet(limits, unit));
  }
}
