package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import io.hushgrid.agent.priced.ChargingRules;
import io.hushgrid.agent.priced.LevelLimits;
import io.hushgrid.agent.priced.StoreModel;
import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The levels that a tank or a battery starts at, keeps to and ends at or above, the share that it
 * loses in an hour, and the worth of its last level.
 *
 * @param endValuePerKwh What each kWh of its last level is worth.
 */
@AvroName("Store")
public record Storage(
    double capacityKwh,
    double initialKwh,
    double minKwh,
    double finalKwh,
    double lossPerHour,
    double endValuePerKwh) {
  /** A store whose last level is worth nothing. */
  public Storage(
      double capacityKwh, double initialKwh, double minKwh, double finalKwh, double lossPerHour) {
    this(capacityKwh, initialKwh, minKwh, finalKwh, lossPerHour, 0);
  }

  /** Its fields in a device's entry. */
  public static final String FIELDS =
      "capacityKwh initialKwh minKwh finalKwh lossPerHour endValuePerKwh";

  /** Reads those fields. */
  public static Storage read(DeviceEntry entry) {
    double capacityKwh = entry.get("capacityKwh").number();
    double initialKwh = entry.get("initialKwh").number();
    double minKwh = entry.get("minKwh").number(0);
    Value endValue = entry.get("endValuePerKwh");
    return new Storage(
        capacityKwh,
        initialKwh,
        minKwh,
        entry.get("finalKwh").number(endValue.isLeftOut() ? initialKwh : minKwh),
        entry.get("lossPerHour").number(0),
        endValue.number(0));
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
    rules.price("endValuePerKwh", endValuePerKwh);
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

  /** The true model of a device with these limits. */
  public StoreModel model(
      String id,
      StoreLimits limits,
      double wearCostPerKwh,
      StoreModel.Usual usual,
      RunConditions run) {
    double hours = run.horizon().hours();
    return new StoreModel(
        id,
        run.each(limits.minKw()),
        run.each(limits.maxKw()),
        new LevelLimits(
            limits.initial(),
            limits.kept(),
            run.each(limits.charging()),
            1 / limits.discharging(),
            limits.draw(),
            limits.floor(),
            run.each(limits.capacity())),
        new StoreModel.OwnCosts(hours, wearCostPerKwh * hours, endValuePerKwh * hours),
        usual,
        ChargingRules.NONE);
  }

  /**
   * The storage for a method that knows no end value, and would otherwise run it down for nothing.
   */
  public Storage withoutEndValue(String id, List<Shortfall> shortfalls) {
    if (endValuePerKwh == 0) {
      return this;
    }
    shortfalls.add(Shortfall.ofMethod(id));
    return new Storage(
        capacityKwh, initialKwh, minKwh, Math.max(finalKwh, initialKwh), lossPerHour);
  }

  /** The same storage at another first level. */
  public Storage at(double levelKwh) {
    return new Storage(
        capacityKwh,
        Math.min(levelKwh, capacityKwh),
        minKwh,
        finalKwh,
        lossPerHour,
        endValuePerKwh);
  }

  /** A level after some hours of a net gain. */
  public double levelAfter(double levelKwh, double netKw, double hours) {
    return Math.max(
        0, Math.min(capacityKwh, levelKwh * Math.pow(1 - lossPerHour, hours) + netKw * hours));
  }

  /**
   * A level that was reported.
   *
   * @throws BadInputException if it is above the capacity
   */
  public static OptionalDouble reported(double kwh, double capacityKwh) {
    if (kwh > capacityKwh) {
      throw new BadInputException(
          "levelKwh is above the capacity of " + Wording.number(capacityKwh) + " kWh");
    }
    return OptionalDouble.of(kwh);
  }
}
