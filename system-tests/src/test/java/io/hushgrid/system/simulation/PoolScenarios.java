package io.hushgrid.system.simulation;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Scenarios with pools: one alone, several, or beside gateways in one group. */
final class PoolScenarios {
  private PoolScenarios() {}

  static Scenario draw(Random random) {
    Method method =
        List.of(Method.CHAIN, Method.CHAIN, Method.CHAIN, Method.AUTO, Method.NEWTON)
            .get(random.nextInt(5));
    int kinds = method == Method.CHAIN ? 4 : random.nextInt(4) == 0 ? 9 : 7;
    boolean network = random.nextInt(3) == 0;
    List<Household> fleet = new ArrayList<>();
    for (int pool = random.nextInt(3); pool >= 0; pool--) {
      add(
          fleet,
          random.nextInt(1, 4),
          network && pool == 0 ? "street" : "",
          "pool-" + pool,
          kinds,
          random);
    }
    add(fleet, 2 * random.nextInt(3), "", "", kinds, random);

    // With no price on the peak, all crowd into the cheapest period until the limit stops them.
    Grid grid = GroupScenarios.grid(network ? random.nextDouble(3, 6) : 0, random);
    double limitKw = 2 + fleet.size() * random.nextDouble(0.7, 1.2);
    Connection link =
        grid.connection()
            .withImportLimit(Scenario.series(grid.horizon().periods(), () -> limitKw), null);
    List<Scenario.Lie> lies = List.of(Scenario.Lie.values());
    int lie = random.nextInt(12);
    boolean hostDown = method == Method.CHAIN && random.nextBoolean();
    return new Scenario(
        grid.withSupply(Transcripts.with(link, "peakPricePerKw", 0.0), List.of()),
        fleet,
        Scenario.terms(method, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        random.nextInt(16),
        lie < lies.size() ? lies.get(lie) : Scenario.Lie.NONE,
        hostDown,
        Authority.DEFAULT_GROUP_SIZE,
        hostDown);
  }

  /** A pool behind a transformer, and at the root a pool of three beside four gateways. */
  static Scenario calm(int atStreet, int kinds) {
    Random random = new Random(1);
    List<Household> fleet = new ArrayList<>();
    add(fleet, atStreet, "street", "street-pool", kinds, random);
    add(fleet, 3, "", "root-pool", kinds, random);
    add(fleet, 4, "", "", kinds, random);
    return new Scenario(
        GroupScenarios.grid(3 * atStreet, random),
        fleet,
        Scenario.terms(Method.AUTO, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        0,
        Scenario.Lie.NONE,
        false);
  }

  private static void add(
      List<Household> fleet, int count, String node, String pool, int kinds, Random random) {
    for (int n = 0; n < count; n++) {
      Device device = GroupScenarios.device(random.nextInt(kinds), random);
      fleet.add(new Household("agent-" + fleet.size(), List.of(device), node, pool));
    }
  }
}
