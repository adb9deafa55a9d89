package io.hushgrid.planning;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small grid and fleet sampled from a seed, with every term of the grid file and every kind of
 * device.
 */
record RandomProblem(Grid grid, List<Household> fleet, double sizeKw) {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  enum Devices {
    PAPER,
    WITH_A_GREEDY,
    ANY
  }

  static RandomProblem of(long seed, Devices kinds) {
    return of(seed, kinds, 9, 6);
  }

  static RandomProblem of(long seed, Devices kinds, int mostPeriods, int mostAgents) {
    SplittableRandom random = new SplittableRandom(seed);
    Horizon horizon =
        new Horizon(
            START,
            Duration.ofMinutes(random.nextBoolean() ? 60 : 30),
            random.nextInt(1, mostPeriods + 1),
            ZoneOffset.UTC);
    // Sizes from a flat to a factory, so that the solvers' tolerances are tried too.
    double size = Math.pow(10, random.nextInt(-1, 4));
    List<Household> fleet = new ArrayList<>();
    for (int agent = random.nextInt(2, mostAgents + 1); agent > 0; agent--) {
      List<Device> devices = new ArrayList<>();
      for (int device = random.nextInt(10) == 0 ? 0 : random.nextInt(1, 3); device > 0; device--) {
        devices.add(device("d" + device, horizon, size, kinds, random));
      }
      fleet.add(new Household("home-" + agent, devices));
    }
    return new RandomProblem(grid(horizon, size * fleet.size(), random), fleet, size);
  }

  /**
   * The polyhedral method's cuts can resolve no finer than about 1e-4 kW, and less on large
   * devices.
   */
  Terms terms(Method method) {
    double epsDis = sizeKw * (method == Method.APM_POLYHEDRAL ? 1e-3 : 1e-6);
    return new Terms(
        method,
        1e-6,
        epsDis,
        0.1 * sizeKw,
        Neighbours.AUTO,
        null,
        Duration.ofMinutes(1),
        Duration.ofMinutes(1),
        Protocol.V1);
  }

  PlainHouseholds plainHouseholds(Terms terms) {
    return new PlainHouseholds(grid, fleet, terms);
  }

  private static Grid grid(Horizon horizon, double size, SplittableRandom random) {
    int periods = horizon.periods();
    List<Generator> generators = new ArrayList<>();
    for (int unit = random.nextInt(3); unit > 0; unit--) {
      generators.add(generator("unit-" + unit, size, random));
    }
    Connection link =
        !generators.isEmpty() && random.nextInt(3) == 0
            ? null
            : new Connection(
                series(periods, -0.1, 0.5, random),
                random.nextBoolean()
                    ? series(periods, size, 6 * size, random)
                    : filled(periods, Double.POSITIVE_INFINITY),
                series(periods, -0.2, 0.25, random),
                series(periods, 0, sometimes(3 * size, random), random),
                sometimes(0.5, random),
                random.nextInt(3) == 0 ? random.nextDouble(0.05) / size : 0);
    return new Grid(
        horizon,
        series(periods, 0, size, random),
        series(periods, 0, sometimes(4 * size, random), random),
        new double[periods],
        link,
        generators);
  }

  private static Generator generator(String name, double size, SplittableRandom random) {
    List<Segment> segments = new ArrayList<>();
    double upToKw = 0;
    for (int segment = random.nextInt(1, 4); segment > 0; segment--) {
      upToKw += random.nextDouble(0.5, 3) * size;
      segments.add(new Segment(upToKw, random.nextDouble(0.05, 0.6)));
    }
    return new Generator(
        name,
        sometimes(0.7 * upToKw, random),
        segments,
        sometimes(0.3 * size, random),
        sometimes(size, random),
        random.nextBoolean(),
        random.nextInt(4) == 0 ? random.nextDouble(2) : Double.POSITIVE_INFINITY,
        sometimes(4, random),
        sometimes(4, random));
  }

  private static Device device(
      String id, Horizon horizon, double size, Devices kinds, SplittableRandom random) {
    int periods = horizon.periods();
    boolean lossy = kinds == Devices.ANY && random.nextBoolean();
    double capacity = random.nextDouble(2, 8) * size;
    Storage store =
        new Storage(
            capacity,
            capacity * random.nextDouble(0.4, 0.9),
            sometimes(0.3 * capacity, random),
            0.4 * capacity,
            lossy ? sometimes(0.03, random) : 0);
    return switch (random.nextInt(kinds == Devices.PAPER ? 1 : kinds == Devices.ANY ? 5 : 4)) {
      case 0 -> {
        double[] least = series(periods, 0, sometimes(size, random), random);
        double[] most = Arrays.stream(least).map(kw -> kw + sometimes(4 * size, random)).toArray();
        double fraction = random.nextDouble();
        yield new Flexible(
            id,
            least,
            most,
            (Arrays.stream(least).sum() * (1 - fraction) + Arrays.stream(most).sum() * fraction)
                * horizon.hours());
      }
      case 1 -> {
        long minutes = horizon.step().toMinutes() * periods;
        Instant arrival = START.plusSeconds(60 * random.nextLong(-60, minutes));
        yield new Ev(
            id,
            arrival,
            arrival.plusSeconds(60 * random.nextLong(1, minutes + 60)),
            random.nextDouble(6) * size,
            random.nextDouble(1, 4) * size);
      }
      case 2 ->
          new WaterHeater(id, 2 * size, series(periods, 0, size * horizon.hours(), random), store);
      case 3 ->
          new Battery(
              id,
              random.nextDouble(1, 3) * size,
              random.nextDouble(1, 3) * size,
              lossy ? 0.9 : 1,
              lossy ? 0.85 : 1,
              store);
      default -> {
        double[] inside = series(periods, 0, 2 * size, random);
        double[][] rows =
            Stream.generate(() -> series(periods, -1, 1, random))
                .limit(random.nextInt(1, 2 * periods + 1))
                .toArray(double[][]::new);
        double[] limits =
            Arrays.stream(rows)
                .mapToDouble(
                    row ->
                        IntStream.range(0, periods).mapToDouble(t -> row[t] * inside[t]).sum()
                            + random.nextDouble(size))
                .toArray();
        yield new Polyhedron(id, rows, limits, new double[periods], filled(periods, 2 * size));
      }
    };
  }

  static double sometimes(double most, SplittableRandom random) {
    return random.nextBoolean() ? 0 : random.nextDouble() * most;
  }

  static double[] series(int periods, double least, double most, SplittableRandom random) {
    return DoubleStream.generate(() -> least + random.nextDouble() * (most - least))
        .limit(periods)
        .toArray();
  }

  static double[] filled(int periods, double value) {
    return DoubleStream.generate(() -> value).limit(periods).toArray();
  }

  /**
   * The true support value of the fleet: the centralised optimum on a grid that pays for the
   * normal.
   */
  double support(double[] normal) {
    double[] prices = Arrays.stream(normal).map(entry -> -entry / grid.horizon().hours()).toArray();
    return -new CentralModel(market(grid.horizon(), prices), fleet).optimum().cost();
  }

  /** A grid that buys and sells any power at these prices. */
  static Grid market(Horizon horizon, double[] prices) {
    double[] unlimited = filled(prices.length, Double.POSITIVE_INFINITY);
    double[] zeros = new double[prices.length];
    return new Grid(
        horizon,
        zeros,
        zeros,
        zeros,
        new Connection(prices, unlimited, prices, unlimited, 0, 0),
        List.of());
  }
}
