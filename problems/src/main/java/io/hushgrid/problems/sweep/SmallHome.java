package io.hushgrid.problems.sweep;

import static io.hushgrid.problems.Sampler.round;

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
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.problems.Sampler;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One household of a small problem. Each device comes with a power at which it surely meets its
 * targets and keeps its rules, and the fuse leaves room for the sum of those.
 */
final class SmallHome {
  private static final List<Tag> KINDS =
      List.of(
          Tag.CAR,
          Tag.TWO_WAY,
          Tag.TANK,
          Tag.BATTERY,
          Tag.HEAT_PUMP,
          Tag.APPLIANCE,
          Tag.FLEXIBLE,
          Tag.POLYHEDRON);
  private static final int WEATHER = 1;
  private static final int FIRST_HOME = 2;

  private final Recipe recipe;
  private final Horizon horizon;
  private final Sampler sampler;
  private final double hours;
  private double enoughKw;

  private SmallHome(Recipe recipe, int number) {
    this.recipe = recipe;
    horizon = recipe.horizon();
    sampler = recipe.sampler(FIRST_HOME + number);
    hours = horizon.periods() * horizon.hours();
  }

  /** The households, dealt out to these nodes in turn. */
  static List<Household> fleet(Recipe recipe, List<String> nodes) {
    List<Household> fleet = new ArrayList<>();
    for (int n = 0; n < recipe.households(); n++) {
      int number = recipe.has(Tag.ALIKE) ? 0 : n;
      fleet.add(
          new Household(
              "home-" + (n + 1),
              new SmallHome(recipe, number).devices(number == 0),
              nodes.isEmpty() ? "" : nodes.get(n % nodes.size())));
    }
    if (fleet.size() == 1) {
      // A run needs two agents.
      fleet.add(new Household("neighbour", List.of()));
    }
    return fleet;
  }

  private List<Device> devices(boolean everyKind) {
    List<Tag> kinds = KINDS.stream().filter(recipe::has).toList();
    int surely = sampler.whole(0, kinds.size() - 1);
    List<Device> devices = new ArrayList<>();
    for (int k = 0; k < kinds.size(); k++) {
      if (everyKind || k == surely || sampler.chance(0.5)) {
        devices.add(device(kinds.get(k)));
      }
    }
    if (recipe.has(Tag.FUSE)) {
      double baseKw = sampler.between(0.2, 1);
      double limitKw = Math.ceil(baseKw + Math.max(2, enoughKw * sampler.between(1.05, 1.6)));
      devices.add(new Fuse(each(limitKw), each(limitKw), each(baseKw)));
    }
    return devices;
  }

  private Device device(Tag kind) {
    String id = kind.label();
    return switch (kind) {
      case CAR -> car(id, null);
      case TWO_WAY ->
          car(
              id,
              new CarBattery(
                  sampler.oneOf(60, 77),
                  sampler.between(12, 24),
                  10,
                  sampler.oneOf(3.7, 7.4),
                  efficiency(),
                  efficiency(),
                  wear()));
      case TANK -> tank(id);
      case BATTERY -> battery(id);
      case HEAT_PUMP -> heatPump(id);
      case APPLIANCE -> appliance(id);
      case FLEXIBLE -> flexible(id);
      case POLYHEDRON -> ramped(id);
      default -> throw new IllegalArgumentException(kind + " is no device");
    };
  }

  private Ev car(String id, @Nullable CarBattery battery) {
    long grain = sampler.chance(0.5) ? horizon.step().toMinutes() : 5;
    long arrival = grain * Math.round(sampler.between(0, 0.4) * hours * 60 / grain);
    long departure = grain * Math.round(sampler.between(0.6, 1.05) * hours * 60 / grain);
    double stayHours = (departure - arrival) / 60.0;
    double maxKw = sampler.oneOf(3.7, 7.4, 11, 11);
    double energyKwh =
        round(Math.min(sampler.between(4, 35), sampler.between(0.2, 0.8) * maxKw * stayHours));
    double minKw =
        !recipe.has(Tag.MIN_KW) ? 0 : sampler.chance(0.15) ? maxKw : maxKw == 11 ? 4.1 : 1.4;
    enoughKw +=
        Math.max(minKw, energyKwh / stayHours / (battery == null ? 1 : battery.chargeEfficiency()));
    return new Ev(
        id,
        horizon.start().plus(Duration.ofMinutes(arrival)),
        horizon.start().plus(Duration.ofMinutes(departure)),
        energyKwh,
        maxKw,
        battery,
        ChargerRules.of(minKw, recipe.has(Tag.MAX_STARTS) ? sampler.whole(1, 3) : -1));
  }

  private WaterHeater tank(String id) {
    double capacityKwh = sampler.between(6, 14);
    double initialKwh = round(capacityKwh * sampler.between(0.3, 0.8));
    Storage store =
        new Storage(
            capacityKwh,
            initialKwh,
            sampler.oneOf(0, 1),
            initialKwh,
            recipe.has(Tag.LOSSY) ? sampler.between(0.003, 0.02) : 0);
    double[] drawKwh = new double[horizon.periods()];
    for (int use = 0; use <= hours / 8; use++) {
      drawKwh[sampler.whole(0, drawKwh.length - 1)] = sampler.between(0.5, 3);
    }
    double kw = 0.25;
    while (!keepsWarm(store, drawKwh, kw)) {
      kw += 0.25;
    }
    enoughKw += kw;
    return new WaterHeater(id, Math.max(kw, sampler.oneOf(2, 3)), drawKwh, store);
  }

  private boolean keepsWarm(Storage store, double[] drawKwh, double kw) {
    double kept = StrictMath.pow(1 - store.lossPerHour(), horizon.hours());
    double level = store.initialKwh();
    for (double drawn : drawKwh) {
      level = Math.min(store.capacityKwh(), kept * level + kw * horizon.hours() - drawn);
      if (level < store.minKwh()) {
        return false;
      }
    }
    return level >= store.finalKwh();
  }

  private Battery battery(String id) {
    double capacityKwh = sampler.oneOf(5, 10, 13.5);
    double kw = sampler.oneOf(2.5, 3.3, 5);
    double minKwh = round(capacityKwh * sampler.oneOf(0, 0.1));
    double initialKwh =
        Math.max(minKwh, round(capacityKwh * sampler.oneOf(0, 0.2, 0.5, 0.5, 0.8, 1)));
    boolean valued = recipe.has(Tag.END_VALUE);
    double efficiency = efficiency();
    enoughKw += 0.1;
    return new Battery(
        id,
        kw,
        kw,
        efficiency,
        efficiency,
        new Storage(
            capacityKwh,
            initialKwh,
            minKwh,
            valued ? minKwh : initialKwh,
            recipe.has(Tag.LOSSY) ? sampler.oneOf(0, 0, 0.001) : 0,
            valued ? sampler.between(0.05, 0.3) : 0),
        wear());
  }

  private HeatPump heatPump(String id) {
    double meanC = recipe.sampler(WEATHER).between(-5, 10);
    double[] outdoorC =
        Sampler.series(
            horizon, t -> meanC + 4 * StrictMath.cos((recipe.hourOf(t) - 15) * Math.PI / 12));
    double[] cop = Sampler.series(horizon, t -> 3 + 0.08 * outdoorC[t]);
    double lossKwPerK = sampler.between(0.1, 0.3);
    double initialC = sampler.between(20, 21);
    double holdingKw =
        IntStream.range(0, cop.length)
            .mapToDouble(t -> lossKwPerK * (initialC - outdoorC[t]) / cop[t])
            .max()
            .orElseThrow();
    enoughKw += holdingKw;
    return new HeatPump(
        id,
        round(holdingKw * sampler.between(1.2, 2.5)),
        cop,
        outdoorC,
        lossKwPerK,
        sampler.between(4, 15),
        initialC,
        each(sampler.oneOf(19, 20)),
        each(sampler.oneOf(22, 23)),
        initialC);
  }

  private Appliance appliance(String id) {
    int periods = horizon.periods();
    int length = Math.min(periods / 3, (int) Math.ceil(sampler.between(1, 3) / horizon.hours()));
    double heatingKw = sampler.oneOf(1.2, 2, 2.2);
    double[] profileKw =
        IntStream.range(0, length)
            .mapToDouble(k -> k == 0 || sampler.chance(0.4) ? heatingKw : 0.3)
            .toArray();
    enoughKw += heatingKw;
    return new Appliance(
        id,
        profileKw,
        horizon.startOf(sampler.whole(0, periods / 4)),
        horizon.startOf(periods - sampler.whole(0, periods / 4)),
        null);
  }

  private Flexible flexible(String id) {
    double maxKw = sampler.between(1, 5);
    double meanKw = maxKw * sampler.between(0.2, 0.7);
    enoughKw += meanKw;
    return new Flexible(
        id, each(maxKw * sampler.oneOf(0, 0, 0.1)), each(maxKw), round(meanKw * hours));
  }

  /** A load that needs some energy, and whose power changes only so fast. */
  private Polyhedron ramped(String id) {
    int periods = horizon.periods();
    double maxKw = sampler.between(1, 5);
    double meanKw = maxKw * sampler.between(0.2, 0.7);
    double[][] a = new double[2 * periods - 1][periods];
    double[] b = new double[a.length];
    Arrays.fill(b, round(maxKw * sampler.between(0.2, 0.6)));
    Arrays.fill(a[0], -1);
    b[0] = -round(meanKw * periods);
    for (int t = 1; t < periods; t++) {
      a[2 * t - 1][t] = 1;
      a[2 * t - 1][t - 1] = -1;
      a[2 * t][t] = -1;
      a[2 * t][t - 1] = 1;
    }
    enoughKw += meanKw;
    return new Polyhedron(id, a, b, each(0), each(maxKw));
  }

  private double efficiency() {
    return recipe.has(Tag.LOSSY) ? sampler.oneOf(0.9, 0.93, 0.95, 0.97) : 1;
  }

  private double wear() {
    return recipe.has(Tag.WEAR) ? sampler.between(0.01, 0.08) : 0;
  }

  private double[] each(double value) {
    return Sampler.series(horizon, t -> value);
  }
}
