package io.hushgrid.bench;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Writes devices into a centralised program, straight from the rules of the fleet file. It shares
 * no code with the agents, so each checks the other. A store's targets must be within reach.
 */
final class CentralDevices {
  private static final double INFINITY = Program.INFINITY;

  private final Program program;
  private final Horizon horizon;
  private final Program.Row[] balance;
  private final double[] reachKw;

  /** Each device's power is added to the balance row of its period. */
  CentralDevices(Program program, Horizon horizon, Program.Row[] balance) {
    this.program = program;
    this.horizon = horizon;
    this.balance = balance;
    this.reachKw = new double[horizon.periods()];
  }

  /**
   * A bound on the absolute power of all the devices so far; infinite if one has no stated bound.
   */
  double reachKw(int period) {
    return reachKw[period];
  }

  void add(Device device) {
    if (device instanceof Flexible load) {
      addEnergy(load.minKw(), load.maxKw(), load.energyKwh(), load.energyKwh());
    } else if (device instanceof Ev car) {
      addCar(car);
    } else if (device instanceof WaterHeater tank) {
      addLevels(
          tank.store(),
          powers(t -> 0, t -> tank.maxKw()),
          1,
          tank.drawKwh(),
          tank.store().capacityKwh());
    } else if (device instanceof Battery battery) {
      addBattery(battery);
    } else if (device instanceof Polyhedron set) {
      int[] kw = powers(t -> set.minKw()[t], t -> set.maxKw()[t]);
      for (int i = 0; i < set.b().length; i++) {
        Program.Row row = program.atMost(set.b()[i]);
        for (int t = 0; t < kw.length; t++) {
          row.plus(set.a()[i][t], kw[t]);
        }
      }
    }
  }

  private void addCar(Ev car) {
    double arrival = hoursIn(car.arrival());
    double departure = hoursIn(car.departure());
    double step = horizon.hours();
    double[] mostKw = new double[horizon.periods()];
    Arrays.setAll(
        mostKw,
        t ->
            car.maxKw()
                * Math.max(0, Math.min(departure, (t + 1) * step) - Math.max(arrival, t * step))
                / step);
    double laterKwh =
        car.maxKw() * Math.max(0, departure - Math.max(arrival, mostKw.length * step));
    addEnergy(new double[mostKw.length], mostKw, car.energyKwh() - laterKwh, car.energyKwh());
  }

  private double hoursIn(Instant time) {
    return Duration.between(horizon.start(), time).toMillis() / 3_600_000.0;
  }

  private void addEnergy(double[] leastKw, double[] mostKw, double leastKwh, double mostKwh) {
    double floor = Arrays.stream(leastKw).sum();
    double ceiling = Arrays.stream(mostKw).sum();
    Program.Row energy =
        program.row(
            Math.max(floor, Math.min(ceiling, leastKwh / horizon.hours())),
            Math.max(floor, Math.min(ceiling, mostKwh / horizon.hours())));
    for (int t = 0; t < leastKw.length; t++) {
      if (leastKw[t] != 0 || mostKw[t] != 0) {
        energy.plus(1, power(t, leastKw[t], mostKw[t]));
      }
    }
  }

  private void addBattery(Battery battery) {
    Storage store = battery.store();
    double[] noDraw = new double[horizon.periods()];
    int[] kw = powers(t -> -battery.dischargeKw(), t -> battery.chargeKw());
    // The safe set: the upper limit counts all power at the charging efficiency, and the lower ones
    // see the true level.
    addLevels(store, kw, battery.chargeEfficiency(), noDraw, store.capacityKwh());
    if (battery.chargeEfficiency() < 1 || battery.dischargeEfficiency() < 1) {
      int[] stored = new int[kw.length];
      for (int t = 0; t < kw.length; t++) {
        stored[t] = program.variable(-INFINITY, INFINITY, 0);
        program.atMost(0).plus(1, stored[t]).plus(-battery.chargeEfficiency(), kw[t]);
        program.atMost(0).plus(1, stored[t]).plus(-1 / battery.dischargeEfficiency(), kw[t]);
      }
      addLevels(store, stored, 1, noDraw, INFINITY);
    }
  }

  private void addLevels(
      Storage store, int[] kw, double efficiency, double[] drawKwh, double capacityKwh) {
    double kept = Math.pow(1 - store.lossPerHour(), horizon.hours());
    int before = program.variable(store.initialKwh(), store.initialKwh(), 0);
    for (int t = 0; t < kw.length; t++) {
      int level =
          program.variable(
              t == kw.length - 1 ? Math.max(store.minKwh(), store.finalKwh()) : store.minKwh(),
              capacityKwh,
              0);
      program
          .row(drawKwh[t], drawKwh[t])
          .plus(kept, before)
          .plus(efficiency * horizon.hours(), kw[t])
          .plus(-1, level);
      before = level;
    }
  }

  private int[] powers(IntToDoubleFunction leastKw, IntToDoubleFunction mostKw) {
    return IntStream.range(0, horizon.periods())
        .map(t -> power(t, leastKw.applyAsDouble(t), mostKw.applyAsDouble(t)))
        .toArray();
  }

  private int power(int period, double leastKw, double mostKw) {
    int kw = program.variable(leastKw, mostKw, 0);
    balance[period].plus(1, kw);
    reachKw[period] += Math.max(-leastKw, mostKw);
    return kw;
  }
}
