package io.hushgrid.planning.supply;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The fleet's limits at each node that has agents, where 0 is the root.
 *
 * @param byNode At least one node's.
 * @param ownCosts Whether the devices' own costs count.
 */
public record NodeFleets(Map<Integer, FleetLimits> byNode, boolean ownCosts) {
  /** Keeps the nodes in order, so that every solve is repeatable. */
  public NodeFleets {
    byNode = Collections.unmodifiableMap(new TreeMap<>(byNode));
  }

  /** A fleet at the root. */
  public static NodeFleets atRoot(FleetLimits fleet) {
    return new NodeFleets(Map.of(0, fleet), true);
  }

  /** The nodes, ascending. */
  public Set<Integer> nodes() {
    return byNode.keySet();
  }

  /** The limits at one of them. */
  public FleetLimits at(int node) {
    return requireNonNull(byNode.get(node));
  }

  /** The whole fleet's. */
  public FleetLimits total() {
    return byNode.values().stream().reduce(FleetLimits::plus).orElseThrow();
  }

  /** The same fleet, for a search that asks only whether it can be served. */
  public NodeFleets withoutOwnCosts() {
    return new NodeFleets(byNode, false);
  }
}
