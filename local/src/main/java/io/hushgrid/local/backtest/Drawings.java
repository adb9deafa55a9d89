package io.hushgrid.local.backtest;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.StorageDevice;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** What a fleet has drawn at each node, what its cars got, and what its devices cost themselves. */
final class Drawings {
  final Map<Integer, double[]> kwByNode = new TreeMap<>();
  double requestedKwh;
  double deliveredKwh;
  double shortfallKwh;
  double ownCost;
  double bills;

  private final Grid grid;
  private final Map<String, double[]> byName = new HashMap<>();

  Drawings(Grid grid, List<Household> households) {
    this.grid = grid;
    households.forEach(
        home ->
            byName.computeIfAbsent(
                home.node(),
                name ->
                    kwByNode.computeIfAbsent(
                        grid.nodeNumber(name), node -> new double[grid.horizon().periods()])));
  }

  void add(String node, int period, double kw) {
    requireNonNull(byName.get(node))[period] += kw;
  }

  void pay(double bill) {
    bills += bill;
    ownCost += grid.operatorIsSupplier() ? 0 : bill;
  }

  double totalKw(int period) {
    return kwByNode.values().stream().mapToDouble(kw -> kw[period]).sum();
  }

  /** Counts a device that is done, with the amount that it ends with and all that it fed in. */
  void count(Device device, double amount, double fedKwh) {
    if (device instanceof Ev car) {
      countCar(car, car.energyKwh() - amount, fedKwh);
    }
    if (device instanceof Battery battery) {
      ownCost += battery.wearCostPerKwh() * fedKwh;
    }
    if (device instanceof StorageDevice kept) {
      ownCost -= kept.store().endValuePerKwh() * (amount - kept.store().initialKwh());
    }
  }

  /**
   * As in a run, a car is short only of what it could have had within the span, and could not have
   * after it.
   */
  private void countCar(Ev car, double gainKwh, double fedKwh) {
    Horizon span = grid.horizon();
    Stretch stay =
        new Stretch(
            car.arrival().toEpochMilli(), car.departure().toEpochMilli(), car.gainKw(car.maxKw()));
    double laterKwh = stay.kw() * stay.within(span.end().toEpochMilli(), Long.MAX_VALUE).hours();
    double reachKwh =
        stay.kw() * stay.within(span.start().toEpochMilli(), span.end().toEpochMilli()).hours();
    double shortKwh = Math.max(0, Math.min(car.energyKwh() - laterKwh, reachKwh) - gainKwh);
    requestedKwh += car.energyKwh();
    deliveredKwh += gainKwh;
    shortfallKwh += shortKwh;
    CarBattery battery = car.battery();
    ownCost +=
        battery == null
            ? Objects.requireNonNullElse(grid.shortfallPricePerKwh(), 0.0) * shortKwh
            : battery.wearCostPerKwh() * fedKwh;
  }
}
