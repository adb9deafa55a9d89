package io.hushgrid.system.simulation;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.protocol.identity.Authority;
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
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What one simulation plays.
 *
 * @param grid The first run's grid.
 * @param fleet The agents' devices.
 * @param terms The first run's terms.
 * @param policy What the agents insist on.
 * @param faults How many faults strike before the calm.
 * @param lie What one agent does to one of its shares, or to its enrolment.
 * @param encore Whether a second run follows in the calm, which must then plan all who are there.
 * @param groupSize About how many members a group has.
 * @param hostDown Whether one host is down for the whole of the second run.
 */
record Scenario(
    Grid grid,
    List<Household> fleet,
    Terms terms,
    AgentPolicy policy,
    int faults,
    Lie lie,
    boolean encore,
    int groupSize,
    boolean hostDown) {
  Scenario(
      Grid grid,
      List<Household> fleet,
      Terms terms,
      AgentPolicy policy,
      int faults,
      Lie lie,
      boolean encore,
      int groupSize) {
    this(grid, fleet, terms, policy, faults, lie, encore, groupSize, false);
  }

  Scenario(
      Grid grid,
      List<Household> fleet,
      Terms terms,
      AgentPolicy policy,
      int faults,
      Lie lie,
      boolean encore) {
    this(grid, fleet, terms, policy, faults, lie, encore, Authority.DEFAULT_GROUP_SIZE);
  }

  static final Instant START = Instant.parse("2025-05-12T00:00:00Z");
  static final Duration ROUND_DEADLINE = Duration.ofSeconds(4);
  static final double DEAREST_PER_KWH = 1;

  enum Lie {
    NONE,
    GARBAGE,
    EQUIVOCATION,
    COPIED_RUN_KEY,
    FAR_ROUND,
    FALSE_COUNT
  }

  /** A problem of a few agents and periods, with or without a plan. */
  static Scenario draw(Random random) {
    Method method =
        random.nextInt(5) > 0
            ? Method.CHAIN
            : random.nextBoolean() ? Method.APM : Method.APM_POLYHEDRAL;
    int periods = method == Method.CHAIN ? random.nextInt(3, 7) : 3;
    Horizon horizon = new Horizon(START, Duration.ofHours(1), periods, ZoneOffset.UTC);
    int kinds = method == Method.APM ? 1 : random.nextInt(6) == 0 ? 5 : 4;
    List<Household> fleet =
        IntStream.range(0, random.nextInt(4, method == Method.CHAIN ? 8 : 6))
            .mapToObj(
                n ->
                    new Household(
                        "agent-" + n,
                        random.nextInt(12) == 0
                            ? List.of()
                            : List.of(device(random.nextInt(kinds), periods, random))))
            .toList();
    Duration limit = random.nextInt(8) == 0 ? Duration.ofMillis(random.nextInt(200, 3000)) : null;
    int lie = random.nextInt(12);
    return new Scenario(
        grid(horizon, fleet.size(), random),
        fleet,
        terms(method, random.nextBoolean() ? Neighbours.AUTO : Neighbours.fixed(2), limit)
            .withProtocol(Protocol.SPOKEN.get(random.nextInt(Protocol.SPOKEN.size()))),
        AgentPolicy.forOneProcess(),
        random.nextInt(16),
        lie < Lie.values().length ? Lie.values()[lie] : Lie.NONE,
        method == Method.CHAIN && random.nextInt(5) == 0);
  }

  /** Six agents, a tariff, a generator and no faults. */
  static Scenario calm(Method method, double importLimitKw) {
    // Windows that overlap only in part, so that the fleet's box is not its set and cuts are
    // needed.
    double[][] maxKw = {
      {3, 3, 0, 0}, {0, 3, 3, 0}, {0, 0, 3, 3}, {2, 0, 0, 2}, {0, 4, 2, 0}, {2, 2, 2, 2}
    };
    double[] zeros = new double[4];
    Grid grid =
        new Grid(
            new Horizon(START, Duration.ofHours(1), 4, ZoneOffset.UTC),
            new double[] {1, 2, 2, 1},
            zeros,
            zeros,
            new Connection(
                new double[] {0.1, 0.4, 0.3, 0.2},
                series(4, () -> importLimitKw),
                zeros,
                zeros,
                0.05,
                0),
            List.of(
                new Generator(
                    "gas",
                    0.5,
                    List.of(new Segment(1, 0.25)),
                    0.02,
                    0.1,
                    false,
                    Double.POSITIVE_INFINITY,
                    2,
                    0)));
    return new Scenario(
        grid,
        IntStream.range(0, 6)
            .mapToObj(
                n ->
                    new Household(
                        "agent-" + n, List.of(new Flexible("1", zeros, maxKw[n], 2 + n / 4.0))))
            .toList(),
        terms(method, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        0,
        Lie.NONE,
        false);
  }

  Scenario with(AgentPolicy other) {
    return new Scenario(grid, fleet, terms, other, faults, lie, encore, groupSize, hostDown);
  }

  Scenario under(Protocol protocol) {
    return new Scenario(
        grid,
        fleet,
        terms.withProtocol(protocol),
        policy,
        faults,
        lie,
        encore,
        groupSize,
        hostDown);
  }

  Scenario withFaults(int count) {
    return new Scenario(grid, fleet, terms, policy, count, lie, encore, groupSize, hostDown);
  }

  Scenario with(Lie other) {
    return new Scenario(grid, fleet, terms, policy, faults, other, encore, groupSize, hostDown);
  }

  /**
   * The second run starts a millisecond later, by which a source of devices tells the two apart.
   */
  Grid encoreGrid() {
    Horizon first = grid.horizon();
    return new Grid(
        new Horizon(first.start().plusMillis(1), first.step(), first.periods(), first.zone()),
        grid.baseLoadKw(),
        grid.pvKw(),
        grid.reserveKwPerAbsentAgent(),
        grid.connection(),
        grid.generators(),
        grid.shortfallPricePerKwh(),
        grid.network(),
        "");
  }

  static Terms terms(Method method, Neighbours neighbours, Duration limit) {
    return new Terms(
        method,
        1e-6,
        0.02,
        0.2,
        neighbours,
        limit,
        Duration.ofSeconds(8),
        ROUND_DEADLINE,
        Protocol.LATEST);
  }

  private static Grid grid(Horizon horizon, int agents, Random random) {
    int periods = horizon.periods();
    double limitKw =
        random.nextInt(3) == 0 ? agents * random.nextDouble(0.3, 1.5) : Double.POSITIVE_INFINITY;
    // With switches as well, the central model would take most of the time.
    boolean quadratic = random.nextInt(10) == 0;
    double reserveKw = random.nextBoolean() ? 0 : 0.3;
    Connection link =
        new Connection(
            series(periods, () -> random.nextDouble(-0.05, 0.4)),
            series(periods, () -> limitKw),
            series(periods, () -> !quadratic && random.nextInt(16) == 0 ? 0.2 : -0.05),
            series(periods, () -> random.nextInt(3)),
            random.nextInt(3) == 0 ? 0.2 : 0,
            quadratic ? 0.01 : 0);
    List<Generator> generators =
        quadratic || random.nextInt(5) > 0
            ? List.of()
            : List.of(
                new Generator(
                    "gas",
                    1,
                    List.of(
                        new Segment(2, random.nextDouble(0.1, 0.3)),
                        new Segment(3, random.nextDouble(0.1, 0.3))),
                    0.05,
                    0.1,
                    random.nextBoolean(),
                    random.nextInt(3),
                    random.nextInt(3),
                    random.nextInt(3)));
    return new Grid(
        horizon,
        series(periods, () -> random.nextDouble(2)),
        series(periods, () -> random.nextInt(3)),
        series(periods, () -> reserveKw),
        link,
        generators);
  }

  static Device device(int kind, int periods, Random random) {
    double[] maxKw = series(periods, () -> random.nextInt(4) == 0 ? 0 : random.nextDouble(0.5, 3));
    int arrival = random.nextInt(periods - 1);
    return switch (kind) {
      case 0 ->
          new Flexible(
              "1",
              new double[periods],
              maxKw,
              Arrays.stream(maxKw).sum() * random.nextDouble(0.2, 0.8));
      case 1 ->
          new Ev(
              "1",
              START.plus(Duration.ofMinutes(60L * arrival + 20)),
              START.plus(Duration.ofHours(random.nextInt(arrival + 2, periods + 1))),
              random.nextDouble(0.5, 3),
              3);
      case 2 ->
          new WaterHeater(
              "1", 2, series(periods, () -> random.nextDouble(1)), new Storage(4, 2, 0, 2, 0));
      case 3 -> new Battery("1", 1, 1, 1, 1, new Storage(2, 1, 0, 1, 0));
      default ->
          new WaterHeater(
              "1", 2, series(periods, () -> random.nextDouble(1)), new Storage(4, 2, 0, 2, 0.05));
    };
  }

  static double[] series(int periods, DoubleSupplier value) {
    return DoubleStream.generate(value).limit(periods).toArray();
  }
}
