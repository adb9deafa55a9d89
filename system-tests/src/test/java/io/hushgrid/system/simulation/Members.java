package io.hushgrid.system.simulation;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.PoolRequest;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.StandingLoad;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The certified members of a simulated fleet: its pools, and then its gateways. */
final class Members {
  /** The ceiling on a pool's power, for each of its households. */
  static final double MOST_KW = 4;

  final List<HostedMember> all = new ArrayList<>();
  final List<Household> fleet;

  Members(Scenario scenario, Authority authority, Instant expiry, SecureRandom secrets) {
    fleet = scenario.fleet();
    List<Household> lone = fleet.stream().filter(home -> home.pool().isEmpty()).toList();
    List<Credentials> gateways =
        authority.issue(
            lone.stream().map(Household::node).toList(), 2, scenario.groupSize(), expiry, secrets);
    IntStream.range(0, lone.size())
        .forEach(n -> all.add(new HostedMember(lone.get(n).id(), gateways.get(n))));
    for (String pool :
        fleet.stream().map(Household::pool).filter(name -> !name.isEmpty()).distinct().toList()) {
      List<Household> homes = householdsOf(pool);
      SigningKey key = SigningKey.generate(secrets);
      Ceilings ceilings = new Ceilings(homes.size(), MOST_KW * homes.size());
      PoolRequest request =
          new PoolRequest(pool, key.publicKey(), homes.get(0).node(), ceilings, false);
      Certificate certificate =
          authority.certifyPool(request, blocks(), scenario.groupSize(), expiry);
      all.add(all.size() - lone.size(), new HostedMember(pool, new Credentials(key, certificate)));
    }
  }

  List<Certificate> blocks() {
    return all.stream().map(member -> member.credentials().certificate()).distinct().toList();
  }

  /** Those that the gateway or the pool of this name answers for. */
  List<Household> householdsOf(String member) {
    return fleet.stream()
        .filter(home -> member.equals(home.pool().isEmpty() ? home.id() : home.pool()))
        .toList();
  }

  List<Household> householdsOf(Bytes key) {
    return all.stream()
        .filter(member -> member.credentials().key().publicKey().equals(key))
        .flatMap(member -> householdsOf(member.id()).stream())
        .toList();
  }

  /** What an operator expects that knows each pool's size, and the last run. */
  ExpectedFleet expected(Invariants.RunRecord last) {
    return new ExpectedFleet(
        blocks().stream()
            .map(
                block ->
                    new ExpectedFleet.Block(
                        block.block(), block.node(), block.isPool(), block.mostAgents(), true))
            .toList(),
        grid ->
            last.outcome == null
                    || last.outcome.plan() == null
                    || !last.run.protocol().hasStandingTotals()
                ? List.of()
                : IntStream.rangeClosed(0, grid.network().size())
                    .mapToObj(node -> standingAt(node, grid, last))
                    .toList());
  }

  private StandingLoad standingAt(int node, Grid grid, Invariants.RunRecord last) {
    int[] unplanned = new int[grid.horizon().periods()];
    Arrays.fill(
        unplanned,
        (int) at(node, grid).filter(home -> !last.adopted.containsKey(home.id())).count());
    return new StandingLoad(
        node, last.movedTo(grid.horizon(), last.outcome.plan().aggregateKwAt(node)), unplanned);
  }

  Stream<Household> at(int node, Grid grid) {
    return fleet.stream().filter(home -> grid.nodeNumber(home.node()) == node);
  }
}
