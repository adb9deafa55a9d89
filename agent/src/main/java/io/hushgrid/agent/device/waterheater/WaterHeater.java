package io.hushgrid.agent.device.waterheater;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.StorageDevice;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.agent.model.StoreModel;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import java.util.function.UnaryOperator;

/** A tank that only takes power, and gives up heat as water is used. */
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
    rules.amount("drawKwh", drawKwh);
    store.check(rules);
  }

  @Override
  public DeviceModel model(RunConditions run) {
    PowerRange power = new PowerRange(run.each(0), run.each(maxKw));
    return store.model(id, new Storage.Flows(power, 1, 1, drawKwh), 0, StoreModel.Usual.HOLDS, run);
  }

  @Override
  public WaterHeater withAmount(double kwh) {
    return new WaterHeater(id, maxKw, drawKwh, store.at(kwh));
  }

  @Override
  public double netKw(double kw, int period, Horizon horizon) {
    return kw - drawKwh[period] / horizon.hours();
  }

  @Override
  public WaterHeater withEachSeries(UnaryOperator<double[]> change) {
    return new WaterHeater(id, maxKw, change.apply(drawKwh), store);
  }
}
