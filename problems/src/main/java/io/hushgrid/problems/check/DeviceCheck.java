package io.hushgrid.problems.check;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Follows one device through its schedule. Its targets must be within reach. */
final class DeviceCheck {
  /** In kW, kWh or degrees. Less power than this counts as none. */
  static final double SLACK = 1e-4;

  private final Grid grid;
  private final Horizon horizon;
  private final String name;
  private final double[] kw;
  private final Breaches faults;

  DeviceCheck(Grid grid, String name, double[] kw, Breaches faults) {
    this.grid = grid;
    this.horizon = grid.horizon();
    this.name = name;
    this.kw = kw;
    this.faults = faults;
  }

  /** Notes what the schedule breaks, and returns the device's own cost. */
  double follow(Device device) {
    if (device instanceof Ev car) {
      return car(car);
    } else if (device instanceof Battery battery) {
      power(t -> -battery.dischargeKw(), t -> battery.chargeKw());
      return levels(
              battery.store(),
              t -> storedKwh(t, battery.chargeEfficiency(), battery.dischargeEfficiency()))
          + battery.wearCostPerKwh() * fedKwh();
    } else if (device instanceof WaterHeater tank) {
      power(t -> 0, t -> tank.maxKw());
      return levels(tank.store(), t -> storedKwh(t, 1, 1) - tank.drawKwh()[t]);
    } else if (device instanceof Flexible load) {
      power(t -> load.minKw()[t], t -> load.maxKw()[t]);
      atEnd("energy", drawnKwh(), load.energyKwh(), load.energyKwh());
    } else if (device instanceof HeatPump pump) {
      heatPump(pump);
    } else if (device instanceof Appliance appliance) {
      faults.require(
          IntStream.range(0, kw.length).anyMatch(start -> runsFrom(appliance, start)),
          name,
          "makes no whole run within its window");
    } else if (device instanceof Polyhedron set) {
      rows(set);
    } else {
      throw new IllegalArgumentException("no check is written for " + device);
    }
    return 0;
  }

  private double car(Ev car) {
    IntToDoubleFunction plugged =
        t -> stayHours(car, horizon.startOf(t), horizon.startOf(t + 1)) / horizon.hours();
    CarBattery cells = car.battery();
    double feedKw = cells == null ? 0 : cells.dischargeKw();
    power(t -> -feedKw * plugged.applyAsDouble(t), t -> car.maxKw() * plugged.applyAsDouble(t));
    if (car.rules() != null) {
      charger(car.rules(), plugged);
    }
    double laterKwh = car.maxKw() * stayHours(car, horizon.end(), car.departure());
    if (cells != null) {
      double finalKwh = cells.initialKwh() + car.energyKwh() - cells.chargeEfficiency() * laterKwh;
      return levels(
              new Storage(cells.capacityKwh(), cells.initialKwh(), cells.minKwh(), finalKwh, 0),
              t -> storedKwh(t, cells.chargeEfficiency(), cells.dischargeEfficiency()))
          + cells.wearCostPerKwh() * fedKwh();
    }
    double dueKwh = car.energyKwh() - laterKwh;
    Double price = grid.shortfallPricePerKwh();
    atEnd("energy", drawnKwh(), price == null ? dueKwh : 0, car.energyKwh());
    return price == null ? 0 : price * Math.max(0, dueKwh - drawnKwh());
  }

  private static double stayHours(Ev car, Instant from, Instant to) {
    long first = Math.max(from.toEpochMilli(), car.arrival().toEpochMilli());
    long last = Math.min(to.toEpochMilli(), car.departure().toEpochMilli());
    return Math.max(0, last - first) / 3_600_000.0;
  }

  private void charger(ChargerRules rules, IntToDoubleFunction plugged) {
    int[] charging = IntStream.range(0, kw.length).filter(t -> kw[t] > SLACK).toArray();
    int starts = 0;
    for (int i = 0; i < charging.length; i++) {
      int t = charging[i];
      boolean goesOn = t == 0 ? rules.charging() : kw[t - 1] > SLACK;
      starts += goesOn ? 0 : 1;
      if (i + 1 < charging.length) {
        faults.require(
            kw[t] >= rules.minKw() * plugged.applyAsDouble(t) - SLACK,
            name,
            "charges below minKw in period " + (t + 1));
      }
    }
    faults.require(
        rules.maxStarts() < 0 || starts <= rules.maxStarts(), name, "starts " + starts + " times");
  }

  /** Returns what the change of level costs. */
  private double levels(Storage store, IntToDoubleFunction gainKwh) {
    double level = store.initialKwh();
    for (int t = 0; t < kw.length; t++) {
      level = level * Math.pow(1 - store.lossPerHour(), horizon.hours()) + gainKwh.applyAsDouble(t);
      faults.within(name, "level", t, level, store.minKwh(), store.capacityKwh(), SLACK);
    }
    atEnd("final level", level, store.finalKwh(), store.capacityKwh());
    return store.endValuePerKwh() * (store.initialKwh() - level);
  }

  private void heatPump(HeatPump pump) {
    power(t -> 0, t -> pump.maxKw());
    double kept = Math.exp(-pump.lossKwPerK() * horizon.hours() / pump.capacityKwhPerK());
    double celsius = pump.initialC();
    for (int t = 0; t < kw.length; t++) {
      celsius =
          kept * celsius
              + (1 - kept) * (pump.outdoorC()[t] + pump.cop()[t] * kw[t] / pump.lossKwPerK());
      faults.within(name, "temperature", t, celsius, pump.minC()[t], pump.maxC()[t], SLACK);
    }
    atEnd("final temperature", celsius, pump.finalC(), Double.POSITIVE_INFINITY);
  }

  private boolean runsFrom(Appliance appliance, int start) {
    double[] profile = appliance.profileKw();
    int end = start + profile.length;
    return end <= kw.length
        && !horizon.startOf(start).isBefore(appliance.earliest())
        && !horizon.startOf(end).isAfter(appliance.latest())
        && IntStream.range(0, kw.length)
            .allMatch(
                t -> Math.abs(kw[t] - (t >= start && t < end ? profile[t - start] : 0)) <= SLACK);
  }

  private void rows(Polyhedron set) {
    power(t -> set.minKw()[t], t -> set.maxKw()[t]);
    for (int i = 0; i < set.b().length; i++) {
      double[] row = set.a()[i];
      double sum = IntStream.range(0, kw.length).mapToDouble(t -> row[t] * kw[t]).sum();
      faults.require(
          sum <= set.b()[i] + SLACK * Math.max(1, Arrays.stream(row).map(Math::abs).sum()),
          name,
          "breaks row " + (i + 1));
    }
  }

  private void power(IntToDoubleFunction leastKw, IntToDoubleFunction mostKw) {
    for (int t = 0; t < kw.length; t++) {
      faults.within(
          name, "power", t, kw[t], leastKw.applyAsDouble(t), mostKw.applyAsDouble(t), SLACK);
    }
  }

  private void atEnd(String what, double value, double least, double most) {
    faults.within(name, what, kw.length - 1, value, least, most, SLACK);
  }

  private double storedKwh(int period, double charging, double discharging) {
    return horizon.hours() * (kw[period] > 0 ? kw[period] * charging : kw[period] / discharging);
  }

  private double drawnKwh() {
    return Arrays.stream(kw).sum() * horizon.hours();
  }

  private double fedKwh() {
    return Arrays.stream(kw).map(power -> Math.max(0, -power)).sum() * horizon.hours();
  }
}
