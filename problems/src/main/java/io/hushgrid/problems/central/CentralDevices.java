package io.hushgrid.problems.central;

import static io.hushgrid.problems.central.CentralProgram.INFINITY;
import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.fuse.Tariff;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.problems.central.CentralModel.Losses;
import io.hushgrid.problems.central.CentralProgram.Row;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes devices into a centralised program, straight from the rules of the fleet file. It shares
 * no code with the agents, so each checks the other. A store's targets must be within reach. Unless
 * the model is exact, rules that are not convex are relaxed: a charger has none, and an appliance
 * may mix its starts.
 */
final class CentralDevices {
  private final CentralProgram program;
  private final Horizon horizon;
  private final @Nullable Double shortfallPricePerKwh;
  private final Losses losses;
  private final boolean billsCount;
  private final double[] reachKw;
  private List<Row[]> totals = List.of();

  /** Each variable of a car's power, with what one kW of it adds to the car's level. */
  final Map<Integer, Double> carGains = new HashMap<>();

  CentralDevices(CentralProgram program, Grid grid, Losses losses) {
    this.program = program;
    this.horizon = grid.horizon();
    this.shortfallPricePerKwh = grid.shortfallPricePerKwh();
    this.losses = losses;
    this.billsCount = !grid.operatorIsSupplier();
    this.reachKw = new double[horizon.periods()];
  }

  /** The most that all the devices so far can draw or feed in; infinite if one states no limit. */
  double reachKw(int period) {
    return reachKw[period];
  }

  /** Adds each device's power to the balance row of its period. */
  void add(Household home, Row[] balance) {
    totals = new ArrayList<>();
    totals.add(balance);
    for (Device device : home.devices()) {
      if (device instanceof Fuse fuse) {
        totals.add(
            CentralProgram.rows(
                balance.length,
                t ->
                    program.row(
                        -fuse.exportLimitKw()[t] - fuse.baseLoadKw()[t],
                        fuse.importLimitKw()[t] - fuse.baseLoadKw()[t])));
      }
    }
    Fuse meter =
        home.devices().stream()
            .filter(device -> billsCount && device instanceof Fuse fuse && fuse.tariff() != null)
            .map(Fuse.class::cast)
            .findAny()
            .orElse(null);
    if (meter == null) {
      home.devices().forEach(this::add);
      return;
    }
    Row[] flows =
        CentralProgram.rows(
            balance.length, t -> program.row(-meter.baseLoadKw()[t], -meter.baseLoadKw()[t]));
    totals.add(flows);
    double[] othersKw = reachKw.clone();
    home.devices().forEach(this::add);
    for (int t = 0; t < flows.length; t++) {
      addBill(
          flows[t],
          requireNonNull(meter.tariff()),
          t,
          reachKw[t] - othersKw[t] + Math.abs(meter.baseLoadKw()[t]));
    }
  }

  private void addBill(Row flow, Tariff tariff, int t, double ownReachKw) {
    double mostKw = ownReachKw < CentralModel.LARGE_KW ? ownReachKw : CentralModel.LARGE_KW;
    int drawn = program.variable(0, mostKw, tariff.importPricePerKwh()[t] * horizon.hours());
    int given = program.variable(0, mostKw, -tariff.exportPricePerKwh()[t] * horizon.hours());
    flow.plus(-1, drawn).plus(1, given);
    if (tariff.exportPricePerKwh()[t] > tariff.importPricePerKwh()[t]) {
      int draws = program.binary(0);
      program.atMost(0).plus(1, drawn).plus(-mostKw, draws);
      program.atMost(mostKw).plus(1, given).plus(mostKw, draws);
    }
  }

  private void add(Device device) {
    if (device instanceof Flexible load) {
      addEnergy(load.minKw(), load.maxKw(), load.energyKwh(), load.energyKwh(), null);
    } else if (device instanceof Ev car) {
      addCar(car);
    } else if (device instanceof WaterHeater tank) {
      addLevels(tank.store(), tank.drawKwh(), new Flow(powers(t -> 0, t -> tank.maxKw(), 0), 1));
    } else if (device instanceof Battery battery) {
      addBattery(battery);
    } else if (device instanceof HeatPump pump) {
      addHeatPump(pump);
    } else if (device instanceof Appliance appliance) {
      addAppliance(appliance);
    } else if (device instanceof Polyhedron set) {
      int[] kw = powers(t -> set.minKw()[t], t -> set.maxKw()[t], 0);
      for (int i = 0; i < set.b().length; i++) {
        Row row = program.atMost(set.b()[i]);
        for (int t = 0; t < kw.length; t++) {
          row.plus(set.a()[i][t], kw[t]);
        }
      }
    }
  }

  private void addCar(Ev car) {
    double arrival = hoursIn(car.arrival());
    double departure = hoursIn(car.departure());
    double step = horizon.hours();
    double[] plugged = new double[horizon.periods()];
    Arrays.setAll(
        plugged,
        t -> Math.max(0, Math.min(departure, (t + 1) * step) - Math.max(arrival, t * step)) / step);
    double[] mostKw = Arrays.stream(plugged).map(fraction -> fraction * car.maxKw()).toArray();
    double laterKwh =
        car.maxKw() * Math.max(0, departure - Math.max(arrival, mostKw.length * step));
    CarBattery cells = car.battery();
    if (cells == null) {
      int[] kw =
          addEnergy(
              new double[mostKw.length],
              mostKw,
              car.energyKwh() - laterKwh,
              car.energyKwh(),
              shortfallPricePerKwh);
      IntStream.of(kw).filter(drawn -> drawn >= 0).forEach(drawn -> carGains.put(drawn, 1.0));
      addRules(car, plugged, kw);
      return;
    }
    double gainKwh =
        Math.min(
            car.energyKwh() - cells.chargeEfficiency() * laterKwh,
            cells.chargeEfficiency() * Arrays.stream(mostKw).sum() * step);
    int[] in = powers(t -> 0, t -> mostKw[t], 0);
    int[] out = powers(t -> -cells.dischargeKw() * plugged[t], t -> 0, -cells.wearCostPerKwh());
    IntStream.of(in).forEach(drawn -> carGains.put(drawn, cells.chargeEfficiency()));
    IntStream.of(out).forEach(given -> carGains.put(given, 1 / cells.dischargeEfficiency()));
    addTwoWay(
        new Storage(
            cells.capacityKwh(),
            cells.initialKwh(),
            cells.minKwh(),
            Math.min(cells.capacityKwh(), cells.initialKwh() + gainKwh),
            0),
        new Flow(in, cells.chargeEfficiency()),
        new Flow(out, 1 / cells.dischargeEfficiency()),
        addRules(car, plugged, in));
  }

  /** Returns, for each period, the binary that says whether it charges; none if it has no rule. */
  private Map<Integer, Integer> addRules(Ev car, double[] plugged, int[] kw) {
    ChargerRules rules = car.rules();
    return rules == null || losses != Losses.EXACT
        ? Map.of()
        : CentralCharger.add(program, rules, plugged, kw);
  }

  private double hoursIn(Instant time) {
    return Duration.between(horizon.start(), time).toMillis() / 3_600_000.0;
  }

  /** Returns the power of each period, or -1 where it can draw none. */
  private int[] addEnergy(
      double[] leastKw,
      double[] mostKw,
      double leastKwh,
      double mostKwh,
      @Nullable Double shortfallPrice) {
    double floor = Arrays.stream(leastKw).sum();
    double ceiling = Arrays.stream(mostKw).sum();
    Row energy =
        program.row(
            Math.max(floor, Math.min(ceiling, leastKwh / horizon.hours())),
            Math.max(floor, Math.min(ceiling, mostKwh / horizon.hours())));
    int[] kw = new int[leastKw.length];
    Arrays.fill(kw, -1);
    for (int t = 0; t < leastKw.length; t++) {
      if (leastKw[t] != 0 || mostKw[t] != 0) {
        kw[t] = power(t, leastKw[t], mostKw[t], 0);
        energy.plus(1, kw[t]);
      }
    }
    if (shortfallPrice != null) {
      energy.plus(1, program.variable(0, INFINITY, shortfallPrice * horizon.hours()));
    }
    return kw;
  }

  private void addBattery(Battery battery) {
    Storage store = battery.store();
    boolean lossy = battery.chargeEfficiency() < 1 || battery.dischargeEfficiency() < 1;
    if (losses != Losses.SAFE_SET && (lossy || battery.wearCostPerKwh() > 0)) {
      addTwoWay(
          store,
          new Flow(powers(t -> 0, t -> battery.chargeKw(), 0), battery.chargeEfficiency()),
          new Flow(
              powers(t -> -battery.dischargeKw(), t -> 0, -battery.wearCostPerKwh()),
              1 / battery.dischargeEfficiency()),
          Map.of());
      return;
    }
    double[] noDraw = new double[horizon.periods()];
    int[] kw = powers(t -> -battery.dischargeKw(), t -> battery.chargeKw(), 0);
    // The safe set: the upper limit counts all power at the charging efficiency, and the lower ones
    // see the true level.
    addLevels(store, noDraw, new Flow(kw, battery.chargeEfficiency()));
    if (lossy) {
      int[] stored = new int[kw.length];
      for (int t = 0; t < kw.length; t++) {
        stored[t] = program.variable(-INFINITY, INFINITY, 0);
        program.atMost(0).plus(1, stored[t]).plus(-battery.chargeEfficiency(), kw[t]);
        program.atMost(0).plus(1, stored[t]).plus(-1 / battery.dischargeEfficiency(), kw[t]);
      }
      addLevels(
          new Storage(
              INFINITY, store.initialKwh(), store.minKwh(), store.finalKwh(), store.lossPerHour()),
          noDraw,
          new Flow(stored, 1));
    }
  }

  /** Power in each period, and what a store gains from each kWh of it. */
  private record Flow(int[] kw, double gain) {}

  /** A store without losses gains nothing by both directions at once, unless it has a rule. */
  private void addTwoWay(Storage store, Flow in, Flow out, Map<Integer, Integer> charges) {
    addLevels(store, new double[horizon.periods()], in, out);
    boolean directed = losses == Losses.ONE_DIRECTION || losses == Losses.EXACT;
    for (int t = 0; t < horizon.periods() && directed; t++) {
      double feedKw = -program.least(out.kw[t]);
      if (feedKw > 0 && (in.gain < out.gain || charges.containsKey(t))) {
        int charging = charges.containsKey(t) ? charges.get(t) : program.binary(0);
        program.atMost(0).plus(1, in.kw[t]).plus(-program.most(in.kw[t]), charging);
        program.atMost(feedKw).plus(-1, out.kw[t]).plus(feedKw, charging);
      }
    }
  }

  private void addLevels(Storage store, double[] drawKwh, Flow... flows) {
    double kept = Math.pow(1 - store.lossPerHour(), horizon.hours());
    int before = program.variable(store.initialKwh(), store.initialKwh(), store.endValuePerKwh());
    for (int t = 0; t < drawKwh.length; t++) {
      boolean last = t == drawKwh.length - 1;
      int level =
          program.variable(
              last ? Math.max(store.minKwh(), store.finalKwh()) : store.minKwh(),
              store.capacityKwh(),
              last ? -store.endValuePerKwh() : 0);
      Row row = program.row(drawKwh[t], drawKwh[t]).plus(kept, before).plus(-1, level);
      for (Flow flow : flows) {
        row.plus(flow.gain * horizon.hours(), flow.kw[t]);
      }
      before = level;
    }
  }

  private void addHeatPump(HeatPump pump) {
    double kept = Math.exp(-pump.lossKwPerK() * horizon.hours() / pump.capacityKwhPerK());
    int before = program.variable(pump.initialC(), pump.initialC(), 0);
    for (int t = 0; t < horizon.periods(); t++) {
      int celsius =
          program.variable(
              t == horizon.periods() - 1 ? Math.max(pump.minC()[t], pump.finalC()) : pump.minC()[t],
              pump.maxC()[t],
              0);
      double fromOutside = (1 - kept) * pump.outdoorC()[t];
      program
          .row(fromOutside, fromOutside)
          .plus(1, celsius)
          .plus(-kept, before)
          .plus(-(1 - kept) * pump.cop()[t] / pump.lossKwPerK(), power(t, 0, pump.maxKw(), 0));
      before = celsius;
    }
  }

  private void addAppliance(Appliance appliance) {
    double[] profile = appliance.profileKw();
    double mostKw = Arrays.stream(profile).max().orElseThrow();
    Row[] drawn =
        CentralProgram.rows(
            horizon.periods(), t -> program.row(0, 0).plus(-1, power(t, 0, mostKw, 0)));
    Row once = program.row(1, 1);
    for (int first = 0; first + profile.length <= drawn.length; first++) {
      if (!horizon.startOf(first).isBefore(appliance.earliest())
          && !horizon.startOf(first + profile.length).isAfter(appliance.latest())) {
        int weight = losses == Losses.EXACT ? program.binary(0) : program.variable(0, 1, 0);
        once.plus(1, weight);
        for (int k = 0; k < profile.length; k++) {
          drawn[first + k].plus(profile[k], weight);
        }
      }
    }
  }

  private int[] powers(IntToDoubleFunction leastKw, IntToDoubleFunction mostKw, double costPerKwh) {
    return IntStream.range(0, horizon.periods())
        .map(t -> power(t, leastKw.applyAsDouble(t), mostKw.applyAsDouble(t), costPerKwh))
        .toArray();
  }

  private int power(int period, double leastKw, double mostKw, double costPerKwh) {
    int kw = program.variable(leastKw, mostKw, costPerKwh * horizon.hours());
    totals.forEach(rows -> rows[period].plus(1, kw));
    reachKw[period] += Math.max(-leastKw, mostKw);
    return kw;
  }
}
