package io.hushgrid.agent.device.ev;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.model.EnergyModel;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.agent.model.StoreModel;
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
 * @param chargeEfficiency The fraction of power drawn that is stored.
 * @param dischargeEfficiency The fraction of the level given up that is fed in.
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
    endingAt(0).check(rules);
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
   * @param oneWay the car as one that only charges
   * @param plugged the fraction of each period in which it is plugged in
   * @param gainKwh what its level must have gained at the horizon's end
   */
  StoreModel model(EnergyModel oneWay, double[] plugged, double gainKwh, RunConditions run) {
    double hours = run.horizon().hours();
    double[] minKw = Arrays.stream(plugged).map(part -> -dischargeKw * part + 0.0).toArray();
    PowerRange power = new PowerRange(minKw, oneWay.range().mostKw());
    Storage.Flows flows =
        new Storage.Flows(power, chargeEfficiency, dischargeEfficiency, run.each(0));
    return new StoreModel(
        oneWay.id(),
        endingAt(Math.min(capacityKwh, initialKwh + gainKwh)).limits(flows, run).withinReach(),
        new StoreModel.OwnCosts(hours, wearCostPerKwh * hours, 0),
        StoreModel.Usual.FILLS,
        oneWay.rules(),
        oneWay.shortfalls(),
        oneWay);
  }

  private Storage endingAt(double finalKwh) {
    return new Storage(capacityKwh, initialKwh, minKwh, finalKwh, 0);
  }
}
