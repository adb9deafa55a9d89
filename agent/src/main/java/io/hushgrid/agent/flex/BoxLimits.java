package io.hushgrid.agent.flex;

import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * Power bounds and a range of total energy, within reach. A total is kW summed over periods.
 *
 * @param minKw The least power in each period.
 * @param maxKw The most.
 * @param leastTotal The least total.
 * @param mostTotal The most.
 */
record BoxLimits(double[] minKw, double[] maxKw, double leastTotal, double mostTotal) {
  static BoxLimits of(Flexible device, Horizon horizon, List<Shortfall> shortfalls) {
    double hours = horizon.hours();
    double least = Arrays.stream(device.minKw()).sum();
    double most = Arrays.stream(device.maxKw()).sum();
    Shortfall.note(shortfalls, device.id(), "energy", device.energyKwh() - most * hours);
    Shortfall.note(shortfalls, device.id(), "excess energy", least * hours - device.energyKwh());
    double total = Math.max(least, Math.min(most, device.energyKwh() / hours));
    return new BoxLimits(device.minKw(), device.maxKw(), total, total);
  }

  static BoxLimits of(Ev car, Horizon horizon, List<Shortfall> shortfalls) {
    double arrival = periodsUntil(car.arrival(), horizon);
    double departure = periodsUntil(car.departure(), horizon);
    double[] maxKw = new double[horizon.periods()];
    Arrays.setAll(
        maxKw, t -> car.maxKw() * Math.max(0, Math.min(departure, t + 1) - Math.max(arrival, t)));
    double needed = car.energyKwh() / horizon.hours();
    double most = Math.min(needed, Arrays.stream(maxKw).sum());
    double later = car.maxKw() * Math.max(0, departure - Math.max(arrival, horizon.periods()));
    Shortfall.note(shortfalls, car.id(), "energy", (needed - most - later) * horizon.hours());
    return new BoxLimits(
        new double[maxKw.length], maxKw, Math.min(most, Math.max(0, needed - later)), most);
  }

  double sizeKw() {
    double size = 0;
    for (int t = 0; t < minKw.length; t++) {
      size += Math.max(Math.abs(minKw[t]), Math.abs(maxKw[t]));
    }
    return size;
  }

  private static double periodsUntil(Instant time, Horizon horizon) {
    return (double) Duration.between(horizon.start(), time).toMillis()
        / (double) horizon.step().toMillis();
  }
}
