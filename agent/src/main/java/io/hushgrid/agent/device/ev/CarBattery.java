package io.hushgrid.agent.device.ev;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.priced.ChargingRules;
import io.hushgrid.agent.priced.LevelLimits;
import io.hushgrid.agent.priced.StoreModel;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What makes a car a store while it is plugged in, and lets it feed in.
 *
 * @param capacityKwh Its highest level.
 * @param initialKwh Its level as it arrives, or as the horizon begins.
 * @param minKwh Its lowest level.
 * @param dischargeKw The most that it feeds in.
 * @param chargeEfficiency The share of power drawn that is stored.
 * @param dischargeEfficiency The share of the level given up that is fed in.
 * @param wearCostPerKwh The cost of each kWh fed in.
 */
public record CarBattery(
    double capacityKwh,
    double initialKwh,
    double minKwh,
    double dischargeKw,
    double chargeEfficiency,
    double dischargeEfficiency,
    double wearCostPerKwh) {
  static final String FIELDS =
      "capacityKwh initialKwh minKwh dischargeKw chargeEfficiency dischargeEfficiency wearCostPerKwh";

  /** Null for a car that has none of these fields. */
  static @Nullable CarBattery read(DeviceEntry entry) {
    if (Stream.of(FIELDS.split(" ", -1)).allMatch(field -> entry.get(field).isLeftOut())) {
      return null;
    }
    return new CarBattery(
        entry.get("capacityKwh").number(),
        entry.get("initialKwh").number(),
        entry.get("minKwh").number(0),
        entry.get("dischargeKw").number(0),
        entry.get("chargeEfficiency").number(1),
        entry.get("dischargeEfficiency").number(1),
        entry.get("wearCostPerKwh").number(0));
  }

  void check(FieldRules rules) {
    new Storage(capacityKwh, initialKwh, minKwh, 0, 0).check(rules);
    rules.amount("dischargeKw", dischargeKw);
    rules.efficiency("chargeEfficiency", chargeEfficiency);
    rules.efficiency("dischargeEfficiency", dischargeEfficiency);
    rules.price("wearCostPerKwh", wearCostPerKwh);
  }

  CarBattery at(double levelKwh) {
    return new CarBattery(
        capacityKwh,
        Math.max(0, Math.min(capacityKwh, levelKwh)),
        minKwh,
        dischargeKw,
        chargeEfficiency,
        dischargeEfficiency,
        wearCostPerKwh);
  }

  /**
   * The car as a store.
   *
   * @param plugged the share of each period in which it is plugged in
   * @param gainKwh what its level must have gained at the horizon's end
   */
  StoreModel model(
      Ev car, double[] plugged, double gainKwh, ChargingRules rules, RunConditions run) {
    double hours = run.horizon().hours();
    double[] minKw = Arrays.stream(plugged).map(share -> -dischargeKw * share + 0.0).toArray();
    double[] maxKw = Arrays.stream(plugged).map(share -> car.maxKw() * share).toArray();
    double[] floor = run.each(minKwh / hours);
    floor[floor.length - 1] = Math.max(minKwh, Math.min(capacityKwh, initialKwh + gainKwh)) / hours;
    LevelLimits level =
        new LevelLimits(
            initialKwh / hours,
            1,
            run.each(chargeEfficiency),
            1 / dischargeEfficiency,
            run.each(0),
            floor,
            run.each(capacityKwh / hours));
    return new StoreModel(
        car.id(),
        minKw,
        maxKw,
        level.withinReach(minKw, maxKw),
        new StoreModel.OwnCosts(hours, wearCostPerKwh * hours, 0),
        StoreModel.Usual.FILLS,
        rules);
  }
}
