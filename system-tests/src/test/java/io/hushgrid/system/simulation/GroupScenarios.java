package io.hushgrid.system.simulation;

import static io.hushgrid.system.simulation.Scenario.START;
import static io.hushgrid.system.simulation.Scenario.series;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.NetworkNode;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Scenarios with several groups, and perhaps a network, real devices and waves. */
final class GroupScenarios {
  private static final int PERIODS = 4;
  private static final Horizon HORIZON =
      new Horizon(START, Duration.ofHours(1), PERIODS, ZoneOffset.UTC);

  private GroupScenarios() {}

  static Scenario draw(Random random) {
    Method method =
        List.of(Method.CHAIN, Method.NEWTON, Method.AUTO, Method.AUTO).get(random.nextInt(4));
    int kinds =
        method == Method.CHAIN || random.nextInt(4) == 0 ? 4 : random.nextInt(3) == 0 ? 9 : 7;
    boolean network = random.nextBoolean();
    int agents = 2 * random.nextInt(4, 6);
    List<Scenario.Lie> lies = List.of(Scenario.Lie.values());
    int lie = random.nextInt(10);
    return new Scenario(
        grid(network ? 4 * random.nextDouble(0.8, 2.5) : 0, random),
        fleet(agents, network, kinds, random),
        Scenario.terms(method, Neighbours.AUTO, null)
            .withProtocol(random.nextBoolean() ? Protocol.V2 : Protocol.V3),
        AgentPolicy.forOneProcess(),
        random.nextInt(16),
        lie < lies.size() ? lies.get(lie) : Scenario.Lie.NONE,
        false,
        4);
  }

  /** Three groups of two blocks each, one of them behind a transformer, and no faults. */
  static Scenario calm(boolean rules) {
    Random random = new Random(1);
    return new Scenario(
        grid(9, random),
        fleet(12, true, rules ? 9 : 7, random),
        Scenario.terms(Method.AUTO, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        0,
        Scenario.Lie.NONE,
        false,
        4);
  }

  /** Prices are positive and anything may be sold, so no battery gains from wasting energy. */
  static Grid grid(double transformerKw, Random random) {
    double[] unlimited = series(PERIODS, () -> Double.POSITIVE_INFINITY);
    double[] zeros = new double[PERIODS];
    return new Grid(
        HORIZON,
        series(PERIODS, () -> random.nextDouble(2)),
        zeros,
        series(PERIODS, () -> 0.2),
        new Connection(
            series(PERIODS, () -> random.nextDouble(0.1, 0.4)),
            unlimited,
            series(PERIODS, () -> 0.05),
            unlimited,
            0.2,
            0),
        List.of(),
        null,
        transformerKw == 0
            ? List.of()
            : List.of(
                new NetworkNode(
                    "street",
                    0,
                    series(PERIODS, () -> transformerKw),
                    unlimited,
                    random.nextInt(3) == 0 ? null : 0.5,
                    null,
                    series(PERIODS, () -> random.nextDouble(1)),
                    zeros)),
        "");
  }

  static List<Household> fleet(int agents, boolean network, int kinds, Random random) {
    return IntStream.range(0, agents)
        .mapToObj(
            n ->
                new Household(
                    "agent-" + n,
                    List.of(device((n + kinds - 1) % kinds, random)),
                    network && n < 4 ? "street" : ""))
        .toList();
  }

  static Device device(int kind, Random random) {
    return switch (kind) {
      case 5 -> new Battery("1", 1, 1, 0.95, 0.9, new Storage(2, 1, 0, 1, 0), 0.01);
      case 6 ->
          new HeatPump(
              "1",
              2,
              series(PERIODS, () -> 3),
              series(PERIODS, () -> random.nextDouble(8)),
              0.2,
              8,
              20.5,
              series(PERIODS, () -> 20),
              series(PERIODS, () -> 23),
              20.5);
      case 7 -> new Appliance("1", new double[] {2, 0.5}, START, HORIZON.end(), null);
      case 8 ->
          new Ev(
              "1", START, HORIZON.end(), random.nextDouble(2, 6), 3, null, ChargerRules.of(1.4, 1));
      default -> Scenario.device(kind, PERIODS, random);
    };
  }
}
