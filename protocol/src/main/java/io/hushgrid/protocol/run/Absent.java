package io.hushgrid.protocol.run;

import io.hushgrid.schemas.message.StandingLoad;
import java.util.Map;

/**
 * Those whom a run knows of, and who are in none of its cohorts.
 *
 * @param agents How many households they are, for each node that lacks a member, in order. A pool
 *     that has never given its number counts as none.
 * @param standing What the whole of such a node draws by its last plans, if it has had any.
 */
public record Absent(Map<Integer, Integer> agents, Map<Integer, StandingLoad> standing) {
  /** Everyone is there. */
  public static final Absent NO_ONE = new Absent(Map.of(), Map.of());

  /** How many households they are in all. */
  public int total() {
    return agents.values().stream().reduce(0, Math::addExact);
  }
}
