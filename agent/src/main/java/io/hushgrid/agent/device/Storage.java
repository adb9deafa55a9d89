package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Wording;
import java.util.Arrays;
import java.util.List;

/**
 * The levels that a tank or a battery starts at, keeps to and ends at or above, and the share that
 * it loses in an hour.
 */
@AvroName("Store")
public record Storage(
    double capacityKwh, double initialKwh, double minKwh, double finalKwh, double lossPerHour) {
  /** Its fields in a device's entry. */
  public static final String FIELDS = "capacityKwh initialKwh minKwh finalKwh lossPerHour";

  /** Reads those fields. */
  public static Storage read(DeviceEntry entry) {
    double capacityKwh = entry.get("capacityKwh").number();
    double initialKwh = entry.get("initialKwh").number();
    return new Storage(
        capacityKwh,
        initialKwh,
        entry.get("minKwh").number(0),
        entry.get("finalKwh").number(initialKwh),
        entry.get("lossPerHour").number(0));
  }

  /** See {@link Device#check}. */
  public void check(FieldRules rules) {
    rules.amount("capacityKwh", capacityKwh);
    rules.amount("initialKwh", initialKwh);
    rules.amount("minKwh", minKwh);
    rules.amount("finalKwh", finalKwh);
    String fits = "at most capacityKwh, " + Wording.number(capacityKwh);
    rules.expect(initialKwh <= capacityKwh, "initialKwh", initialKwh, fits);
    rules.expect(minKwh <= capacityKwh, "minKwh", minKwh, fits);
    rules.expect(
        lossPerHour >= 0 && lossPerHour < 1,
        "lossPerHour",
        lossPerHour,
        "a share below 1, such as 0.01");
  }

  /** The limits of a device that has this storage. {@link StoreLimits} describes the arguments. */
  public StoreLimits limits(
      String id,
      double minKw,
      double maxKw,
      double charging,
      double discharging,
      double[] drawKwh,
      Horizon horizon,
      List<Shortfall> shortfalls) {
    double hours = horizon.hours();
    double[] floor = new double[horizon.periods()];
    Arrays.fill(floor, minKwh / hours);
    floor[floor.length - 1] = Math.max(minKwh, finalKwh) / hours;
    // StrictMath, because an agent must find the same answers after a restart on another machine.
    double kept = Math.max(Double.MIN_NORMAL, StrictMath.pow(1 - lossPerHour, hours));
    return new StoreLimits(
            minKw,
            maxKw,
            kept,
            charging,
            discharging,
            initialKwh / hours,
            capacityKwh / hours,
            Arrays.stream(drawKwh).map(kwh -> kwh / hours).toArray(),
            floor)
        .withinReach(id, minKwh, finalKwh, hours, shortfalls);
  }

  /** The same storage at another first level. */
  public Storage at(double levelKwh) {
    return new Storage(capacityKwh, Math.min(levelKwh, capacityKwh), minKwh, finalKwh, lossPerHour);
  }

  /** A level after some hours of a net gain. */
  public double levelAfter(double levelKwh, double netKw, double hours) {
    return Math.max(
        0, Math.min(capacityKwh, levelKwh * Math.pow(1 - lossPerHour, hours) + netKw * hours));
  }
}
