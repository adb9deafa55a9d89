package io.hushgrid.agent.device.battery;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.StorageDevice;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.agent.model.StoreModel;
import io.hushgrid.schemas.message.Horizon;
import java.util.OptionalDouble;

/**
 * A store that can also feed in, as negative power.
 *
 * @param wearCostPerKwh The cost of each kWh fed in.
 */
public record Battery(
    String id,
    double chargeKw,
    double dischargeKw,
    double chargeEfficiency,
    double dischargeEfficiency,
    Storage store,
    double wearCostPerKwh)
    implements StorageDevice {
  /** A battery that does not wear. */
  public Battery(
      String id,
      double chargeKw,
      double dischargeKw,
      double chargeEfficiency,
      double dischargeEfficiency,
      Storage store) {
    this(id, chargeKw, dischargeKw, chargeEfficiency, dischargeEfficiency, store, 0);
  }

  /** Reads its entry. */
  public static Battery read(DeviceEntry entry) {
    entry.allow(
        "chargeKw dischargeKw chargeEfficiency dischargeEfficiency wearCostPerKwh", Storage.FIELDS);
    return new Battery(
        entry.id(),
        entry.get("chargeKw").number(),
        entry.get("dischargeKw").number(),
        entry.get("chargeEfficiency").number(1),
        entry.get("dischargeEfficiency").number(1),
        Storage.read(entry),
        entry.get("wearCostPerKwh").number(0));
  }

  @Override
  public void check(FieldRules rules) {
    rules.amount("chargeKw", chargeKw);
    rules.amount("dischargeKw", dischargeKw);
    rules.efficiency("chargeEfficiency", chargeEfficiency);
    rules.efficiency("dischargeEfficiency", dischargeEfficiency);
    rules.price("wearCostPerKwh", wearCostPerKwh);
    store.check(rules);
  }

  @Override
  public DeviceModel model(RunConditions run) {
    PowerRange power = new PowerRange(run.each(-dischargeKw), run.each(chargeKw));
    Storage.Flows flows =
        new Storage.Flows(power, chargeEfficiency, dischargeEfficiency, run.each(0));
    return store.model(id, flows, wearCostPerKwh, StoreModel.Usual.IDLES, run);
  }

  @Override
  public String powerField() {
    return chargeKw >= dischargeKw ? "chargeKw" : "dischargeKw";
  }

  @Override
  public Battery withAmount(double kwh) {
    return new Battery(
        id,
        chargeKw,
        dischargeKw,
        chargeEfficiency,
        dischargeEfficiency,
        store.at(kwh),
        wearCostPerKwh);
  }

  @Override
  public double netKw(double kw, int period, Horizon horizon) {
    return kw < 0 ? kw / dischargeEfficiency : kw * chargeEfficiency;
  }

  @Override
  public OptionalDouble amountRate(double netKw) {
    return OptionalDouble.of(netKw);
  }
}
