package io.hushgrid.agent.device.flexible;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.EnergyModel;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.document.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/** The paper's agent: a fixed energy, within power limits in each period. */
public record Flexible(String id, double[] minKw, double[] maxKw, double energyKwh)
    implements Device, Carried {
  /** Reads its entry. */
  public static Flexible read(DeviceEntry entry) {
    entry.allow("minKw maxKw energyKwh");
    double[] minKw = entry.series().read(entry.get("minKw"), Quantity.POWER, 0);
    double[] maxKw = entry.series().read(entry.get("maxKw"), Quantity.POWER);
    // Only a device that can feed in can state a negative total. What is carried may be any.
    Value energy = entry.get("energyKwh");
    boolean feedsIn = Arrays.stream(minKw).anyMatch(kw -> kw < 0);
    return new Flexible(entry.id(), minKw, maxKw, feedsIn ? energy.number() : energy.nonNegative());
  }

  @Override
  public void check(FieldRules rules) {
    rules.series("minKw", minKw);
    rules.series("maxKw", maxKw);
    rules.ordered("minKw", minKw, "maxKw", maxKw);
    rules.expect(Double.isFinite(energyKwh), "energyKwh", energyKwh, "a finite number");
  }

  @Override
  public DeviceModel model(RunConditions run) {
    double hours = run.horizon().hours();
    double least = Arrays.stream(minKw).sum();
    double most = Arrays.stream(maxKw).sum();
    List<Shortfall> shortfalls = new ArrayList<>();
    Shortfall.note(shortfalls, id, "energy", energyKwh - most * hours);
    Shortfall.note(shortfalls, id, "excess energy", least * hours - energyKwh);
    double total = Math.max(least, Math.min(most, energyKwh / hours));
    BoxLimits limits = new BoxLimits(minKw, maxKw, total, total);
    return new EnergyModel(id, limits, hours, null, ChargingRules.none(maxKw), shortfalls);
  }

  @Override
  public OptionalDouble amount() {
    return OptionalDouble.of(energyKwh);
  }

  @Override
  public Flexible withAmount(double kwh) {
    return new Flexible(id, minKw, maxKw, kwh);
  }

  @Override
  public OptionalDouble amountRate(double kw) {
    return OptionalDouble.of(-kw);
  }

  @Override
  public Flexible withEachSeries(UnaryOperator<double[]> change) {
    return new Flexible(id, change.apply(minKw), change.apply(maxKw), energyKwh);
  }
}
