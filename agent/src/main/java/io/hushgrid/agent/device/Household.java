package io.hushgrid.agent.device;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.model.BillModel;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.agent.model.CostAlone;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.HomeModel;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's devices, and perhaps its {@link Fuse}, under a name that never leaves the agents'
 * side.
 *
 * @param node Where a fleet file says that it is connected; empty for the root. In a deployment its
 *     certificate decides.
 * @param pool The pool that a fleet file puts it in; empty if it names none.
 */
public record Household(String id, List<Device> devices, String node, String pool) {
  private static final double NEGLIGIBLE_KWH = 1e-4;

  /** An agent at the root. */
  public Household(String id, List<Device> devices) {
    this(id, devices, "", "");
  }

  /** An agent in no pool. */
  public Household(String id, List<Device> devices, String node) {
    this(id, devices, node, "");
  }

  /** The sum of each device's greatest power, which counts against a pool's ceiling. */
  public double peakKw(RunConditions run) {
    double ownKw =
        scheduled().stream().mapToDouble(device -> device.model(run).range().peakKw()).sum();
    return run.stayStep().isZero() ? ownKw : Math.max(ownKw, peakKw(run.unrounded()));
  }

  /** What is likely to be a mistake in its devices, for their owner. */
  public List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    for (Device device : devices) {
      String name = "device " + Wording.plain(device.id());
      device.doubt().ifPresent(doubt -> doubts.add(name + ": " + doubt));
    }
    return doubts;
  }

  /** The devices that have a schedule, which are all but the fuse. */
  public List<Device> scheduled() {
    return devices.stream().filter(device -> !(device instanceof Fuse)).toList();
  }

  /** What the fuse leaves for them. */
  public PowerRange room(int periods) {
    return fuse().map(Fuse::room).orElseGet(() -> PowerRange.unlimited(periods));
  }

  private Optional<Fuse> fuse() {
    return devices.stream().filter(Fuse.class::isInstance).map(Fuse.class::cast).findFirst();
  }

  /** What it pays for its devices' total, if it has a tariff. */
  public Optional<BillModel> bill(Horizon horizon) {
    return fuse().flatMap(fuse -> fuse.bill(horizon.hours()));
  }

  /** The least that it pays by itself, under a run's price for shortfalls and its pacing. */
  public CostAlone costAlone(RunConditions run) {
    return new CostAlone(
        model(RunConditions.alone(run.horizon(), run.shortfallPricePerKwh(), run.paced())));
  }

  /** What a whole plan comes to, if it has a tariff. */
  public Optional<Statement> statement(RunConditions run, List<DeviceSchedule> schedules) {
    return bill(run.horizon())
        .map(
            bill -> {
              double[][] kw = schedules.stream().map(DeviceSchedule::kw).toArray(double[][]::new);
              CostAlone alone = costAlone(run);
              double paid = alone.under(kw);
              double least = Math.min(paid, alone.after(kw, 0).orElse(paid));
              return new Statement(
                  bill.of(
                      IntStream.range(0, run.horizon().periods())
                          .mapToDouble(t -> Stream.of(kw).mapToDouble(own -> own[t]).sum())
                          .toArray()),
                  least,
                  paid - least);
            });
  }

  /**
   * Checks that it can answer every question.
   *
   * @throws UnusableDeviceException for numbers that make no sense, an empty or unbounded
   *     polyhedron, or an agent too large for the sum
   */
  public void check(Horizon horizon) {
    devices.forEach(device -> device.check(new FieldRules(device.id(), horizon)));
    double sizeKw = 0;
    for (Device device : scheduled()) {
      sizeKw += device.model(RunConditions.of(horizon)).range().sizeKw();
      new FieldRules(device.id(), horizon)
          .require(
              sizeKw < FixedPoint.MAX_AGENT_SIZE_KW,
              device.powerField(),
              () ->
                  "one agent's greatest power, summed over its devices and the periods, must stay below "
                      + (long) FixedPoint.MAX_AGENT_SIZE_KW
                      + " kW; check the unit, or divide the devices among several agents");
    }
  }

  /** Its answers over a horizon with no other condition, and no wave. */
  public Flexibility flexibility(Horizon horizon, FixedPoint unit) {
    return flexibility(RunConditions.of(horizon), unit, null);
  }

  /**
   * Its answers in a cohort's unit. It must have passed {@link #check}.
   *
   * @param commitment the wave in which it has committed, if it has
   */
  public Flexibility flexibility(
      RunConditions run, FixedPoint unit, @Nullable Commitment commitment) {
    return new Flexibility(this, run, unit, commitment);
  }

  /**
   * Whether a device has losses, a cost of its own or a rule, which newton serves best or alone.
   */
  public boolean needsPrices(RunConditions run) {
    return model(run).devices().stream().anyMatch(DeviceModel::needsPrices);
  }

  /** The model of its devices, behind its fuse. It must have passed {@link #check}. */
  HomeModel model(RunConditions run) {
    return new HomeModel(
        scheduled().stream().map(device -> device.model(run)).toList(),
        room(run.horizon().periods()),
        run.horizon(),
        run.billsCount() ? bill(run.horizon()).orElse(null) : null);
  }

  /**
   * What the home draws with no plan at all: cars charge at once, thermostats hold their level, and
   * batteries idle. No sum of this is ever asked for, since it would show the batteries alone.
   */
  public DeviceModel.Followed usual(RunConditions run) {
    Map<String, double[]> byId = usualKw(run);
    double[] totalKw = new double[run.horizon().periods()];
    double ownCost = 0;
    for (Device device : scheduled()) {
      double[] kw = requireNonNull(byId.get(device.id()));
      Arrays.setAll(totalKw, t -> totalKw[t] + kw[t]);
      ownCost += device.model(run).follow(kw).ownCost();
    }
    ownCost += run.billsCount() ? bill(run.horizon()).map(bill -> bill.of(totalKw)).orElse(0.0) : 0;
    return new DeviceModel.Followed(totalKw, ownCost, 0, true);
  }

  /** Each device's part of that, by its id. */
  public Map<String, double[]> usualKw(RunConditions run) {
    double[] roomKw = room(run.horizon().periods()).mostKw();
    Map<String, double[]> byId = new LinkedHashMap<>();
    for (Device device :
        scheduled().stream()
            .sorted(Comparator.comparing(device -> device instanceof Ev))
            .toList()) {
      double[] kw = device.model(run).usualKw(roomKw);
      Arrays.setAll(roomKw, t -> roomKw[t] - kw[t]);
      byId.put(device.id(), kw);
    }
    return byId;
  }

  /**
   * The conditions, but with no rounding if that would cost a target. Each device sees to that for
   * itself, and cannot tell what the fuse leaves it.
   */
  RunConditions withinFuse(RunConditions run) {
    if (run.stayStep().isZero() || !model(run).fuseBinds()) {
      return run;
    }
    double roundedKwh = shortKwh(run);
    return roundedKwh > NEGLIGIBLE_KWH && roundedKwh > shortKwh(run.unrounded()) + NEGLIGIBLE_KWH
        ? run.unrounded()
        : run;
  }

  private double shortKwh(RunConditions run) {
    return model(run.unpriced()).frugal().shortfalls().stream().mapToDouble(Shortfall::kwh).sum();
  }
}
