package io.hushgrid.cli.deploy;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.fleet.Fleet;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.result.ReportWording;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The members that a fleet file calls for under {@code up}.
 *
 * @param gateways The node of each household that has a key of its own, by its id.
 * @param pools The pools, by name.
 */
public record SiteMembers(Map<String, String> gateways, Map<String, SiteMembers.Pool> pools) {
  /** The pool of a fleet that names none. */
  private static final String WHOLE_FLEET = "fleet";

  private static final int LEAST_IN_POOL = AgentPolicy.DEFAULT.least().poolAgents();
  private static final int LEAST_CEILING = 100;

  /**
   * One pool.
   *
   * @param node Empty for the root.
   * @param ids Its households within the horizon.
   * @param ceilings They leave room to add households while the site runs.
   */
  public record Pool(String node, Set<String> ids, Ceilings ceilings) {}

  /**
   * The pools that the fleet names, and gateways for the rest. A fleet that names none is one pool,
   * if it is at one node and large enough.
   *
   * @param listed how many households the file has, since a log has more than those of one horizon
   * @throws BadInputException if a pool or a gateway could take no part
   */
  static SiteMembers of(
      Fleet fleet, int listed, boolean oneNode, Horizon horizon, Protocol protocol) {
    Map<String, List<Household>> byPool =
        fleet.households().stream()
            .collect(Collectors.groupingBy(Household::pool, TreeMap::new, Collectors.toList()));
    List<Household> lone = Objects.requireNonNullElse(byPool.remove(""), List.of());
    if (!byPool.isEmpty() && !protocol.hasPools()) {
      throw BadInputException.in(
          fleet.file(),
          "it names pools, which need protocol 3, and the data folder uses protocol "
              + protocol
              + "; give --protocol 3");
    }
    if (byPool.isEmpty() && protocol.hasPools() && oneNode && lone.size() >= LEAST_IN_POOL) {
      byPool.put(WHOLE_FLEET, lone);
      lone = List.of();
    }
    for (List<Household> there :
        lone.stream().collect(Collectors.groupingBy(Household::node)).values()) {
      if (there.size() == 1) {
        throw BadInputException.in(
            fleet.file(),
            "agent "
                + Wording.plain(there.get(0).id())
                + " is the only one at its node that has no pool, so no block could hide it; give it a pool");
      }
    }
    int unseen = listed - fleet.households().size();
    Map<String, Pool> pools = new TreeMap<>();
    byPool.forEach(
        (name, homes) ->
            pools.put(
                name,
                pool(
                    fleet.file() + ", pool " + Wording.plain(name), name, homes, unseen, horizon)));
    return new SiteMembers(
        lone.stream().collect(Collectors.toMap(Household::id, Household::node)), pools);
  }

  private static Pool pool(
      String place, String name, List<Household> homes, int unseen, Horizon horizon) {
    try {
      PoolNames.requirePlain(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(place + ": " + e.getMessage(), e);
    }
    if (homes.stream().map(Household::node).distinct().count() > 1) {
      throw BadInputException.in(
          place,
          "its households are at several nodes, and a pool is certified at one; give each node's pool its own name");
    }
    if (homes.size() < LEAST_IN_POOL) {
      throw BadInputException.in(
          place,
          "it has "
              + ReportWording.count(homes.size(), "household")
              + ", and a service answers only with "
              + LEAST_IN_POOL
              + "; join it to another, or leave out their pool");
    }
    RunConditions conditions = RunConditions.of(horizon);
    double meanKw =
        homes.parallelStream().mapToDouble(home -> home.peakKw(conditions)).average().orElseThrow();
    int agents =
        Math.min(Ceilings.MOST_AGENTS, Math.max(LEAST_CEILING, 2 * (homes.size() + unseen)));
    return new Pool(
        homes.get(0).node(),
        homes.stream().map(Household::id).collect(Collectors.toSet()),
        new Ceilings(
            agents, Math.min(Ceilings.MOST_KW, Math.ceil(2 * agents * Math.max(1, meanKw)))));
  }

  /** The members in a few words. */
  public String describe() {
    String single = ReportWording.count(gateways.size(), "single agent");
    if (pools.isEmpty()) {
      return single;
    }
    return ReportWording.count(
            pools.values().stream().mapToInt(pool -> pool.ids.size()).sum(), "household")
        + (pools.size() == 1
            ? " in the pool " + String.join("", pools.keySet())
            : " in " + pools.size() + " pools")
        + (gateways.isEmpty() ? "" : ", and " + single);
  }
}
