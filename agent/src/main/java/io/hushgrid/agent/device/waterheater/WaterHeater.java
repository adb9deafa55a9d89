package io.hushgrid.agent.device.waterheater;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.StorageDevice;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import java.util.Arrays;
import java.util.List;

/** A tank that only takes power, and gives up heat as water is drawn. */
public record WaterHeater(String id, double maxKw, double[] drawKwh, Storage store)
    implements StorageDevice {
  /** Reads its entry. */
  public static WaterHeater read(DeviceEntry entry) {
    entry.allow("maxKw drawKwh", Storage.FIELDS);
    return new WaterHeater(
        entry.id(),
        entry.get("maxKw").number(),
        entry.series().nonNegative(entry.get("drawKwh"), Quantity.ENERGY, 0),
        Storage.read(entry));
  }

  @Override
  public void check(FieldRules rules) {
    rules.amount("maxKw", maxKw);
    rules.series("drawKwh", drawKwh);
    Arrays.stream(drawKwh).forEach(kwh -> rules.amount("drawKwh", kwh));
    store.check(rules);
  }

  @Override
  public DeviceLimits limits(Horizon horizon, List<Shortfall> shortfalls) {
    return store.limits(id, 0, maxKw, 1, 1, drawKwh, horizon, shortfalls);
  }

  @Override
  public WaterHeater withAmount(double kwh) {
    return new WaterHeater(id, maxKw, drawKwh, store.at(kwh));
  }

  @Override
  public double netKw(double kw, int period, Horizon horizon) {
    return kw - drawKwh[period] / horizon.hours();
  }
}
