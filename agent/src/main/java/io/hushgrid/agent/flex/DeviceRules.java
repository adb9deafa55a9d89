package io.hushgrid.agent.flex;

import io.hushgrid.agent.device.Battery;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.agent.device.Polyhedron;
import io.hushgrid.agent.device.Store;
import io.hushgrid.agent.device.WaterHeater;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the sets take for granted about a device's numbers. The fleet file's reader says the same
 * with line numbers; this holds for devices from any source.
 */
final class DeviceRules {
  private final Device device;
  private final int periods;

  private DeviceRules(Device device, int periods) {
    this.device = device;
    this.periods = periods;
  }

  static void check(Device device, int periods) {
    DeviceRules rules = new DeviceRules(device, periods);
    if (device instanceof Flexible flexible) {
      rules.finite("minKw", flexible.minKw());
      rules.finite("maxKw", flexible.maxKw());
      rules.bounds(flexible.minKw(), flexible.maxKw());
      rules.require(Double.isFinite(flexible.energyKwh()), "energyKwh", "give a finite number");
    } else if (device instanceof Ev car) {
      rules.amount("energyKwh", car.energyKwh());
      rules.amount("maxKw", car.maxKw());
    } else if (device instanceof WaterHeater tank) {
      rules.amount("maxKw", tank.maxKw());
      rules.finite("drawKwh", tank.drawKwh());
      Arrays.stream(tank.drawKwh()).forEach(kwh -> rules.amount("drawKwh", kwh));
      rules.store(tank.store());
    } else if (device instanceof Battery battery) {
      rules.amount("chargeKw", battery.chargeKw());
      rules.amount("dischargeKw", battery.dischargeKw());
      rules.efficiency("chargeEfficiency", battery.chargeEfficiency());
      rules.efficiency("dischargeEfficiency", battery.dischargeEfficiency());
      rules.store(battery.store());
    } else if (device instanceof Polyhedron polyhedron) {
      rules.bounds(polyhedron.minKw(), polyhedron.maxKw());
      Arrays.stream(polyhedron.a()).forEach(row -> rules.finite("a", row));
      rules.require(
          polyhedron.a().length == polyhedron.b().length
              && Arrays.stream(polyhedron.b()).allMatch(Double::isFinite),
          "b",
          "give one finite number for each row of a");
    }
  }

  private void store(Store store) {
    amount("capacityKwh", store.capacityKwh());
    amount("initialKwh", store.initialKwh());
    amount("minKwh", store.minKwh());
    amount("finalKwh", store.finalKwh());
    require(
        store.initialKwh() <= store.capacityKwh(), "initialKwh", "give no more than capacityKwh");
    require(
        store.lossPerHour() >= 0 && store.lossPerHour() <= 1,
        "lossPerHour",
        "give a share from 0 to 1");
  }

  private void bounds(double[] minKw, double[] maxKw) {
    require(
        minKw.length == periods
            && maxKw.length == periods
            && IntStream.range(0, periods).allMatch(t -> minKw[t] <= maxKw[t]),
        "maxKw",
        "give one value for each period, none below minKw");
  }

  private void finite(String field, double[] series) {
    require(
        series.length == periods && Arrays.stream(series).allMatch(Double::isFinite),
        field,
        "give one finite number for each period");
  }

  private void amount(String field, double value) {
    require(value >= 0 && Double.isFinite(value), field, "give a finite number, 0 or more");
  }

  private void efficiency(String field, double value) {
    require(value > 0 && value <= 1, field, "give a share above 0 and at most 1");
  }

  private void require(boolean holds, String field, String mend) {
    UnusableDeviceException.require(holds, device, field, mend);
  }
}
