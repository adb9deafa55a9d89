package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Judges a schedule by the fleet file's own rules. */
final class DeviceRows {
  private DeviceRows() {}

  static void assertKept(Device device, double[] kw, Grid grid) {
    Horizon horizon = grid.horizon();
    boolean mayGoShort = grid.shortfallPricePerKwh() != null;
    double slack = 1e-6 * Math.max(1, Arrays.stream(kw).map(Math::abs).max().orElse(0));
    double kwh = Arrays.stream(kw).sum() * horizon.hours();
    if (device instanceof Flexible load) {
      assertPower(kw, t -> load.minKw()[t], t -> load.maxKw()[t], slack);
      assertThat(kwh).isCloseTo(load.energyKwh(), within(slack));
    } else if (device instanceof Ev car && car.battery() != null) {
      assertTwoWay(car, kw, horizon, slack);
    } else if (device instanceof HeatPump pump) {
      assertPower(kw, t -> 0, t -> pump.maxKw(), slack);
      assertComfort(pump, kw, horizon);
    } else if (device instanceof Appliance appliance) {
      assertOneRun(appliance, kw, horizon, slack);
    } else if (device instanceof Ev car) {
      assertPower(
          kw,
          t -> 0,
          t ->
              car.maxKw()
                  * pluggedHours(car, horizon.startOf(t), horizon.startOf(t + 1))
                  / horizon.hours(),
          slack);
      double most =
          Math.min(
              car.energyKwh(), car.maxKw() * pluggedHours(car, horizon.start(), horizon.end()));
      double least =
          Math.min(
              most,
              car.energyKwh() - car.maxKw() * pluggedHours(car, horizon.end(), car.departure()));
      assertThat(kwh).isBetween(mayGoShort ? -slack : least - slack, most + slack);
      assertRules(car, kw, horizon, slack);
    } else if (device instanceof WaterHeater tank) {
      assertPower(kw, t -> 0, t -> tank.maxKw(), slack);
      assertLevels(tank.store(), t -> kw[t] * horizon.hours() - tank.drawKwh()[t], horizon, slack);
    } else if (device instanceof Battery battery) {
      assertPower(kw, t -> -battery.dischargeKw(), t -> battery.chargeKw(), slack);
      assertLevels(
          battery.store(),
          t ->
              (kw[t] > 0
                      ? kw[t] * battery.chargeEfficiency()
                      : kw[t] / battery.dischargeEfficiency())
                  * horizon.hours(),
          horizon,
          slack);
    } else if (device instanceof Fuse fuse) {
      assertPower(
          kw,
          t -> -fuse.exportLimitKw()[t] - fuse.baseLoadKw()[t],
          t -> fuse.importLimitKw()[t] - fuse.baseLoadKw()[t],
          slack);
    } else if (device instanceof Polyhedron set) {
      assertPower(kw, t -> set.minKw()[t], t -> set.maxKw()[t], slack);
      for (int i = 0; i < set.b().length; i++) {
        double[] row = set.a()[i];
        assertThat(IntStream.range(0, kw.length).mapToDouble(t -> row[t] * kw[t]).sum())
            .isLessThan(set.b()[i] + slack);
      }
    }
  }

  static double pluggedFraction(Ev car, int t, Horizon horizon) {
    return pluggedHours(car, horizon.startOf(t), horizon.startOf(t + 1)) / horizon.hours();
  }

  private static void assertTwoWay(Ev car, double[] kw, Horizon horizon, double slack) {
    CarBattery cells = car.battery();
    assertPower(
        kw,
        t -> -cells.dischargeKw() * pluggedFraction(car, t, horizon),
        t -> car.maxKw() * pluggedFraction(car, t, horizon),
        slack);
    double perHour = car.maxKw() * cells.chargeEfficiency();
    double gainKwh =
        Math.min(
            car.energyKwh() - perHour * pluggedHours(car, horizon.end(), car.departure()),
            perHour * pluggedHours(car, horizon.start(), horizon.end()));
    assertLevels(
        new Storage(
            cells.capacityKwh(),
            cells.initialKwh(),
            cells.minKwh(),
            Math.min(cells.capacityKwh(), cells.initialKwh() + gainKwh),
            0),
        t ->
            (kw[t] > 0 ? kw[t] * cells.chargeEfficiency() : kw[t] / cells.dischargeEfficiency())
                * horizon.hours(),
        horizon,
        slack);
    assertRules(car, kw, horizon, slack);
  }

  private static void assertRules(Ev car, double[] kw, Horizon horizon, double slack) {
    if (car.rules() == null) {
      return;
    }
    int[] on = IntStream.range(0, kw.length).filter(t -> kw[t] > slack).toArray();
    for (int i = 0; i < on.length - 1; i++) {
      assertThat(kw[on[i]])
          .as("the least power")
          .isGreaterThan(car.rules().minKw() * pluggedFraction(car, on[i], horizon) - slack);
    }
    if (car.rules().maxStarts() > 0) {
      assertThat(IntStream.of(on).filter(t -> t == 0 || kw[t - 1] <= slack).count())
          .as("starts")
          .isLessThanOrEqualTo(car.rules().maxStarts());
    }
  }

  private static void assertComfort(HeatPump pump, double[] kw, Horizon horizon) {
    double kept = Math.exp(-pump.lossKwPerK() * horizon.hours() / pump.capacityKwhPerK());
    double celsius = pump.initialC();
    for (int t = 0; t < kw.length; t++) {
      celsius =
          kept * celsius
              + (1 - kept) * (pump.outdoorC()[t] + pump.cop()[t] * kw[t] / pump.lossKwPerK());
      assertThat(celsius).isBetween(pump.minC()[t] - 1e-5, pump.maxC()[t] + 1e-5);
    }
    assertThat(celsius).isGreaterThan(pump.finalC() - 1e-5);
  }

  private static void assertOneRun(
      Appliance appliance, double[] kw, Horizon horizon, double slack) {
    int first = IntStream.range(0, kw.length).filter(t -> kw[t] > slack).findFirst().orElseThrow();
    double[] run = new double[kw.length];
    System.arraycopy(appliance.profileKw(), 0, run, first, appliance.profileKw().length);
    assertThat(kw).containsExactly(run, within(slack));
    assertThat(horizon.startOf(first)).isAfterOrEqualTo(appliance.earliest());
    assertThat(horizon.startOf(first + appliance.profileKw().length))
        .isBeforeOrEqualTo(appliance.latest());
  }

  private static double pluggedHours(Ev car, Instant from, Instant to) {
    long millis =
        Math.min(car.departure().toEpochMilli(), to.toEpochMilli())
            - Math.max(car.arrival().toEpochMilli(), from.toEpochMilli());
    return Math.max(0, millis) / 3_600_000.0;
  }

  private static void assertPower(
      double[] kw, IntToDoubleFunction least, IntToDoubleFunction most, double slack) {
    for (int t = 0; t < kw.length; t++) {
      assertThat(kw[t]).isBetween(least.applyAsDouble(t) - slack, most.applyAsDouble(t) + slack);
    }
  }

  private static void assertLevels(
      Storage store, IntToDoubleFunction gainKwh, Horizon horizon, double slack) {
    double level = store.initialKwh();
    for (int t = 0; t < horizon.periods(); t++) {
      level = level * Math.pow(1 - store.lossPerHour(), horizon.hours()) + gainKwh.applyAsDouble(t);
      assertThat(level).isBetween(store.minKwh() - slack, store.capacityKwh() + slack);
    }
    assertThat(level).isGreaterThan(store.finalKwh() - slack);
  }
}
