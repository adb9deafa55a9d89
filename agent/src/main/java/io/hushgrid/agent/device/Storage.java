package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.agent.model.StoreModel;
import io.hushgrid.schemas.AvroName;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The levels that a tank or a battery starts at, keeps to and ends at or above, the fraction that
 * it loses in an hour, and the worth of its last level.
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

  /**
   * What moves a store's level.
   *
   * @param power The least and the most power.
   * @param charging The fraction of power drawn that is stored.
   * @param discharging The fraction of the level given up that is fed in.
   * @param outflowKwh What leaves by itself in each period.
   */
  public record Flows(PowerRange power, double charging, double discharging, double[] outflowKwh) {}

  /**
   * Its limits as stated. Levels are in kWh divided by the period's hours, so that a kW for one
   * period raises a level by 1.
   */
  public StoreLimits limits(Flows flows, RunConditions run) {
    double hours = run.horizon().hours();
    double[] floor = run.each(minKwh / hours);
    floor[floor.length - 1] = Math.max(minKwh, finalKwh) / hours;
    // StrictMath, because an agent must find the same answers after a restart on another machine.
    double kept = Math.max(Double.MIN_NORMAL, StrictMath.pow(1 - lossPerHour, hours));
    return new StoreLimits(
        flows.power.leastKw(),
        flows.power.mostKw(),
        initialKwh / hours,
        kept,
        run.each(flows.charging),
        1 / flows.discharging,
        Arrays.stream(flows.outflowKwh).map(kwh -> kwh / hours).toArray(),
        floor,
        run.each(capacityKwh / hours));
  }

  /** The model of a device that is this storage, with its targets brought within reach. */
  public StoreModel model(
      String id, Flows flows, double wearCostPerKwh, StoreModel.Usual usual, RunConditions run) {
    double hours = run.horizon().hours();
    StoreLimits stated = limits(flows, run);
    StoreLimits reached = stated.withinReach();
    double unmet =
        IntStream.range(0, stated.periods())
            .mapToDouble(t -> stated.outflow()[t] - reached.outflow()[t])
            .reduce(0, Double::sum);
    double lowest = Arrays.stream(reached.floor()).min().orElseThrow();
    double last = reached.floor()[reached.periods() - 1];
    List<Shortfall> shortfalls = new ArrayList<>();
    Shortfall.note(shortfalls, id, "draw", unmet * hours);
    Shortfall.note(shortfalls, id, "minimum level", minKwh - lowest * hours);
    Shortfall.note(shortfalls, id, "final level", finalKwh - last * hours);
    return new StoreModel(
        id,
        run.stayStep().isZero()
            ? reached
            : reached.forOutflowsAtAnyTime(run::endsStayStep).orElse(reached),
        new StoreModel.OwnCosts(hours, wearCostPerKwh * hours, endValuePerKwh * hours),
        usual,
        ChargingRules.none(reached.maxKw()),
        shortfalls,
        wearCostPerKwh + endValuePerKwh > 0
            ? withoutEndValue().model(id, flows, 0, usual, run)
            : null);
  }

  /**
   * The storage for a method that knows no end value, and would otherwise run it down for nothing.
   */
  private Storage withoutEndValue() {
    double leastFinalKwh = endValuePerKwh == 0 ? finalKwh : Math.max(finalKwh, initialKwh);
    return new Storage(capacityKwh, initialKwh, minKwh, leastFinalKwh, lossPerHour);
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
