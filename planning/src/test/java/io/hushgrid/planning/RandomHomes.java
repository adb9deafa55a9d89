package io.hushgrid.planning;

import static io.hushgrid.planning.RandomProblem.filled;
import static io.hushgrid.planning.RandomProblem.series;
import static io.hushgrid.planning.RandomProblem.sometimes;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Makes a random problem one of real homes: true losses, own costs, fuses, priced limits and
 * perhaps a network.
 */
final class RandomHomes {
  /** What it has beside convex devices at one node. */
  enum With {
    BINARIES,
    NETWORK,
    RULES
  }

  private final SplittableRandom random;
  private final RandomProblem plain;
  private final Horizon horizon;
  private final int periods;
  private final double size;
  private final Set<With> extras;

  private RandomHomes(long seed, Set<With> extras) {
    this.extras = extras;
    random = new SplittableRandom(~seed);
    plain =
        RandomProblem.of(
            seed, RandomProblem.Devices.ANY, extras.contains(With.BINARIES) ? 5 : 12, 8);
    horizon = plain.grid().horizon();
    periods = horizon.periods();
    size = plain.sizeKw();
  }

  static RandomProblem of(long seed, With... extras) {
    RandomHomes homes = new RandomHomes(seed, Set.of(extras));
    Grid grid = homes.grid();
    return new RandomProblem(
        grid,
        homes.plain.fleet().stream().map(home -> homes.home(home, grid)).toList(),
        homes.size);
  }

  /** The same fleet's ideal devices, on a network. */
  static RandomProblem idealOnANetwork(long seed) {
    RandomHomes homes = new RandomHomes(seed, Set.of(With.NETWORK));
    RandomProblem ideal = RandomProblem.of(seed, RandomProblem.Devices.WITH_A_GREEDY, 12, 8);
    Grid real = homes.grid();
    Grid grid =
        new Grid(
            real.horizon(),
            real.baseLoadKw(),
            real.pvKw(),
            real.reserveKwPerAbsentAgent(),
            real.connection(),
            List.of(),
            null,
            real.network(),
            "");
    return new RandomProblem(
        grid,
        ideal.fleet().stream()
            .map(home -> new Household(home.id(), home.devices(), homes.node(grid)))
            .toList(),
        homes.size);
  }

  private Grid grid() {
    Grid grid = plain.grid();
    boolean binaries = extras.contains(With.BINARIES);
    double fleetKw = size * plain.fleet().size();
    double[] prices = series(periods, random.nextInt(4) == 0 ? -0.1 : 0.02, 0.5, random);
    Connection link =
        binaries && grid.connection() == null
            ? null
            : new Connection(
                prices,
                random.nextBoolean()
                    ? series(periods, fleetKw, 6 * fleetKw, random)
                    : filled(periods, Double.POSITIVE_INFINITY),
                Arrays.stream(prices)
                    .map(price -> price - random.nextDouble(binaries ? -0.02 : 0, 0.2))
                    .toArray(),
                series(periods, 0, sometimes(3 * fleetKw, random), random),
                sometimes(0.5, random),
                random.nextInt(5) == 0 ? random.nextDouble(0.05) / fleetKw : 0,
                penalty(),
                sometimes(3 * fleetKw, random));
    return new Grid(
        horizon,
        grid.baseLoadKw(),
        grid.pvKw(),
        grid.reserveKwPerAbsentAgent(),
        link,
        binaries ? grid.generators() : List.of(),
        penalty(),
        extras.contains(With.NETWORK) ? network() : List.of(),
        "");
  }

  private Double penalty() {
    return random.nextInt(3) == 0 ? random.nextDouble(0.2, 5) : null;
  }

  private List<NetworkNode> network() {
    return IntStream.rangeClosed(1, random.nextInt(1, 5))
        .mapToObj(
            n ->
                new NetworkNode(
                    "node-" + n,
                    random.nextInt(n),
                    limits(3, 12),
                    limits(0, 4),
                    penalty(),
                    null,
                    series(periods, 0, size, random),
                    series(periods, 0, sometimes(4 * size, random), random)))
        .toList();
  }

  private double[] limits(double least, double most) {
    return random.nextInt(4) == 0
        ? filled(periods, Double.POSITIVE_INFINITY)
        : series(periods, least * size, most * size, random);
  }

  private String node(Grid grid) {
    int node = random.nextInt(grid.network().size() + 1);
    return node == 0 ? "" : grid.network().get(node - 1).id();
  }

  /**
   * The central model wants every target within reach, so a home that misses one is sampled again.
   */
  private Household home(Household ideal, Grid grid) {
    while (true) {
      List<Device> devices = new ArrayList<>();
      ideal.devices().forEach(device -> devices.add(real(device)));
      switch (random.nextInt(4)) {
        case 0 -> devices.add(heatPump());
        case 1 -> devices.add(extras.contains(With.RULES) ? appliance() : heatPump());
        default -> {}
      }
      // Rules may be out of reach behind a fuse, which the central model cannot tell.
      if (random.nextInt(3) == 0 && !extras.contains(With.RULES)) {
        devices.add(new Fuse(limits(3, 6), limits(0, 2), series(periods, 0, size, random)));
      }
      Household home = new Household(ideal.id(), devices, node(grid));
      if (new CentralModel(
                  RandomProblem.market(horizon, new double[periods]),
                  List.of(home),
                  CentralModel.Losses.ONE_DIRECTION)
              .optimum()
              .status()
          == Status.OPTIMAL) {
        return home;
      }
    }
  }

  private Device real(Device device) {
    if (device instanceof Battery battery) {
      return new Battery(
          battery.id(),
          battery.chargeKw(),
          battery.dischargeKw(),
          battery.chargeEfficiency(),
          battery.dischargeEfficiency(),
          valued(battery.store()),
          sometimes(0.1, random));
    }
    if (device instanceof WaterHeater tank) {
      return new WaterHeater(tank.id(), tank.maxKw(), tank.drawKwh(), valued(tank.store()));
    }
    if (device instanceof Ev car) {
      CarBattery cells =
          random.nextInt(3) > 0
              ? null
              : new CarBattery(
                  10 * size,
                  random.nextDouble(2, 10) * size,
                  sometimes(2 * size, random),
                  sometimes(3 * size, random),
                  0.92,
                  0.9,
                  sometimes(0.1, random));
      ChargerRules rules =
          extras.contains(With.RULES)
              ? ChargerRules.of(sometimes(0.6 * car.maxKw(), random), random.nextInt(1, 3))
              : null;
      return new Ev(
          car.id(), car.arrival(), car.departure(), car.energyKwh(), car.maxKw(), cells, rules);
    }
    return device;
  }

  private Storage valued(Storage store) {
    return new Storage(
        store.capacityKwh(),
        random.nextInt(4) == 0 ? store.capacityKwh() : store.initialKwh(),
        store.minKwh(),
        store.finalKwh(),
        store.lossPerHour(),
        sometimes(0.4, random));
  }

  private HeatPump heatPump() {
    return new HeatPump(
        "pump",
        random.nextDouble(1.5, 3) * size,
        series(periods, 2, 4, random),
        series(periods, -5, 12, random),
        random.nextDouble(0.1, 0.2) * size,
        random.nextDouble(2, 12) * size,
        20.5,
        series(periods, 18, 20, random),
        series(periods, 21, 24, random),
        20.5);
  }

  private Appliance appliance() {
    int length = random.nextInt(1, Math.min(3, periods) + 1);
    int first = random.nextInt(periods - length + 1);
    return new Appliance(
        "washer",
        series(length, 0.2 * size, 2 * size, random),
        horizon.startOf(first),
        horizon.startOf(random.nextInt(first + length, periods + 1)),
        null);
  }
}
