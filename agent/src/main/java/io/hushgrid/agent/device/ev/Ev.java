package io.hushgrid.agent.device.ev;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * One charge. The energy is what the car still needs at its arrival or the horizon's start,
 * whichever is later.
 */
public record Ev(String id, Instant arrival, Instant departure, double energyKwh, double maxKw)
    implements Device {
  /** Reads its entry. */
  public static Ev read(DeviceEntry entry) {
    entry.allow("arrival departure energyKwh maxKw");
    return new Ev(
        entry.id(),
        entry.time("arrival"),
        entry.time("departure"),
        entry.get("energyKwh").number(),
        entry.get("maxKw").number());
  }

  @Override
  public void check(FieldRules rules) {
    rules.require(
        !departure.isBefore(arrival),
        "departure",
        () -> "expected a time after the arrival, " + rules.horizon().format(arrival));
    rules.amount("energyKwh", energyKwh);
    rules.amount("maxKw", maxKw);
  }

  @Override
  public DeviceLimits limits(Horizon horizon, List<Shortfall> shortfalls) {
    double from = periodsUntil(arrival, horizon);
    double to = periodsUntil(departure, horizon);
    double[] mostKw = new double[horizon.periods()];
    Arrays.setAll(mostKw, t -> maxKw * Math.max(0, Math.min(to, t + 1) - Math.max(from, t)));
    double needed = energyKwh / horizon.hours();
    double most = Math.min(needed, Arrays.stream(mostKw).sum());
    double later = maxKw * Math.max(0, to - Math.max(from, horizon.periods()));
    Shortfall.note(shortfalls, id, "energy", (needed - most - later) * horizon.hours());
    return new BoxLimits(
        new double[mostKw.length], mostKw, Math.min(most, Math.max(0, needed - later)), most);
  }

  private static double periodsUntil(Instant time, Horizon horizon) {
    return (double) Duration.between(horizon.start(), time).toMillis()
        / (double) horizon.step().toMillis();
  }

  @Override
  public OptionalDouble amount() {
    return OptionalDouble.of(energyKwh);
  }

  @Override
  public Ev withAmount(double kwh) {
    return new Ev(id, arrival, departure, kwh, maxKw);
  }

  @Override
  public double amountAfter(double kwh, double netKw, double hours) {
    return Math.max(0, kwh - netKw * hours);
  }

  /**
   * It leaves out the id, since the rows of a charging log are numbered afresh for each horizon.
   */
  @Override
  public String identity() {
    return arrival + " " + departure;
  }
}
