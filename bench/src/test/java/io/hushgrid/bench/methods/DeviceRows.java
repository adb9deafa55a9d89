package io.hushgrid.bench.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Judges a schedule by the fleet file's own rules. */
final class DeviceRows {
  private DeviceRows() {}

  static void assertKept(Device device, double[] kw, Horizon horizon) {
    double slack = 1e-6 * Math.max(1, Arrays.stream(kw).map(Math::abs).max().orElse(0));
    double kwh = Arrays.stream(kw).sum() * horizon.hours();
    if (device instanceof Flexible load) {
      assertPower(kw, t -> load.minKw()[t], t -> load.maxKw()[t], slack);
      assertThat(kwh).isCloseTo(load.energyKwh(), within(slack));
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
      assertThat(kwh).isBetween(least - slack, most + slack);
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
    } else if (device instanceof Polyhedron set) {
      assertPower(kw, t -> set.minKw()[t], t -> set.maxKw()[t], slack);
      for (int i = 0; i < set.b().length; i++) {
        double[] row = set.a()[i];
        assertThat(IntStream.range(0, kw.length).mapToDouble(t -> row[t] * kw[t]).sum())
            .isLessThan(set.b()[i] + slack);
      }
    }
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
