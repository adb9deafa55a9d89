package io.hushgrid.agent.model;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.PlannedSchedules;
import io.hushgrid.agent.flex.SafeLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some devices behind one fuse.
 *
 * @param devices Their models.
 * @param fuse What the fuse leaves for them together.
 * @param horizon The periods.
 * @param bill What their total costs the home; null if that does not count.
 */
public record HomeModel(
    List<DeviceModel> devices, PowerRange fuse, Horizon horizon, @Nullable BillModel bill) {
  /** Whether the devices' schedules depend on each other. */
  public boolean isOneCircuit() {
    return bill != null || fuseBinds();
  }

  /** The bill for a total, if it counts. */
  double billOf(double[] totalKw) {
    return bill == null ? 0 : bill.of(totalKw);
  }

  /** Some prices, as the devices meet them near a total. */
  double[] withTariff(double[] prices, double[] totalKw) {
    double[] own = bill == null ? new double[prices.length] : bill.pricesAt(totalKw);
    return bill == null
        ? prices
        : IntStream.range(0, own.length).mapToDouble(t -> prices[t] + own[t]).toArray();
  }

  /** The sum of the devices' powers. */
  double[] totalOf(double[][] kw) {
    return IntStream.range(0, horizon.periods())
        .mapToDouble(t -> Stream.of(kw).mapToDouble(own -> own[t]).sum())
        .toArray();
  }

  /** The same home, with its meter in some directions. */
  HomeModel directed(Map<Integer, Boolean> draws) {
    return new HomeModel(devices, fuse, horizon, requireNonNull(bill).committed(draws));
  }

  /** Whether some schedules of the devices would pass the fuse. */
  public boolean fuseBinds() {
    List<PowerRange> ranges = devices.stream().map(DeviceModel::range).toList();
    return IntStream.range(0, horizon.periods())
        .filter(t -> Double.isFinite(fuse.mostKw()[t]) || Double.isFinite(fuse.leastKw()[t]))
        .anyMatch(
            t ->
                ranges.stream().mapToDouble(range -> range.mostKw()[t]).sum() > fuse.mostKw()[t]
                    || ranges.stream().mapToDouble(range -> range.leastKw()[t]).sum()
                        < fuse.leastKw()[t]);
  }

  HomeModel with(List<DeviceModel> others) {
    return new HomeModel(others, fuse, horizon, bill);
  }

  /** The devices under the newton method, with none committed. */
  public PricedHome priced(FixedPoint unit) {
    boolean fused = isOneCircuit();
    PowerRange none = PowerRange.unlimited(horizon.periods());
    Stream<HomeModel> parts =
        fused
            ? Stream.of(this)
            : devices.stream().map(device -> new HomeModel(List.of(device), none, horizon, null));
    return new PricedHome(
        parts.map(part -> new Circuit(part, false)).toList(),
        fused || devices.stream().anyMatch(DeviceModel::needsPrices),
        horizon.periods(),
        unit);
  }

  /** Schedules that keep every rule and take little energy, whatever the prices. */
  public PlannedSchedules frugal() {
    PricePoint flat =
        new PricePoint(
            DoubleStream.generate(() -> 1).limit(horizon.periods()).toArray(), 1e-7, 1e-5, false);
    return priced(FixedPoint.FINEST)
        .committed(new Commitment(new Wave(0, 0, flat), true, 0))
        .plan(
            new Mix(Set.of(), List.of(), List.of(), List.of(flat), new long[] {Mix.WHOLE_WEIGHT}));
  }

  /**
   * Their limits under the methods that plan each device alone. Behind a fuse that can bind, stores
   * and devices with rules keep to one frugal schedule, and the others each get a part of the room
   * that is left.
   */
  public SafeLimits safeLimits() {
    if (!fuseBinds()) {
      return SafeLimits.join(devices.stream().map(DeviceModel::safeLimits).toList());
    }
    PlannedSchedules frugal = frugal();
    double[] totalKw = new double[horizon.periods()];
    frugal.schedules().forEach(own -> Arrays.setAll(totalKw, t -> totalKw[t] + own.kw()[t]));
    List<DeviceLimits> limits = new ArrayList<>();
    List<Shortfall> shortfalls = new ArrayList<>(frugal.shortfalls());
    for (DeviceModel device : devices) {
      double[] kw = frugal.schedules().get(limits.size()).kw();
      limits.add(isFree(device) ? widened(device.range(), kw, totalKw) : BoxLimits.exactly(kw));
      shortfalls.add(Shortfall.ofMethod(device.id()));
    }
    return new SafeLimits(limits, shortfalls);
  }

  private static boolean isFree(DeviceModel device) {
    return device instanceof EnergyModel && !device.hasRule();
  }

  /** The schedules of the same energy as one, within its device's part of the room. */
  private BoxLimits widened(PowerRange own, double[] kw, double[] totalKw) {
    long parts = devices.stream().filter(HomeModel::isFree).count();
    double[] minKw = new double[kw.length];
    double[] maxKw = new double[kw.length];
    for (int t = 0; t < kw.length; t++) {
      double lowest = kw[t] - (totalKw[t] - fuse.leastKw()[t]) / (double) parts;
      double highest = kw[t] + (fuse.mostKw()[t] - totalKw[t]) / (double) parts;
      minKw[t] = Math.min(kw[t], Math.max(own.leastKw()[t], lowest));
      maxKw[t] = Math.max(kw[t], Math.min(own.mostKw()[t], highest));
    }
    double total = Arrays.stream(kw).sum();
    return new BoxLimits(minKw, maxKw, total, total);
  }
}
