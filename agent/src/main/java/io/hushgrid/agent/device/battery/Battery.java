package io.hushgrid.agent.device.battery;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.StorageDevice;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;

/** A store that can also feed in, as negative power. */
public record Battery(
    String id,
    double chargeKw,
    double dischargeKw,
    double chargeEfficiency,
    double dischargeEfficiency,
    Storage store)
    implements StorageDevice {
  /** Reads its entry. */
  public static Battery read(DeviceEntry entry) {
    entry.allow("chargeKw dischargeKw chargeEfficiency dischargeEfficiency", Storage.FIELDS);
    return new Battery(
        entry.id(),
        entry.get("chargeKw").number(),
        entry.get("dischargeKw").number(),
        entry.get("chargeEfficiency").number(1),
        entry.get("dischargeEfficiency").number(1),
        Storage.read(entry));
  }

  @Override
  public void check(FieldRules rules) {
    rules.amount("chargeKw", chargeKw);
    rules.amount("dischargeKw", dischargeKw);
    rules.efficiency("chargeEfficiency", chargeEfficiency);
    rules.efficiency("dischargeEfficiency", dischargeEfficiency);
    store.check(rules);
  }

  @Override
  public DeviceLimits limits(Horizon horizon, List<Shortfall> shortfalls) {
    return store.limits(
        id,
        -dischargeKw,
        chargeKw,
        chargeEfficiency,
        dischargeEfficiency,
        new double[horizon.periods()],
        horizon,
        shortfalls);
  }

  @Override
  public String powerField() {
    return chargeKw >= dischargeKw ? "chargeKw" : "dischargeKw";
  }

  @Override
  public Battery withAmount(double kwh) {
    return new Battery(
        id, chargeKw, dischargeKw, chargeEfficiency, dischargeEfficiency, store.at(kwh));
  }

  @Override
  public double netKw(double kw, int period, Horizon horizon) {
    return kw < 0 ? kw / dischargeEfficiency : kw * chargeEfficiency;
  }
}
