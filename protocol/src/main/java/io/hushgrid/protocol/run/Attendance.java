package io.hushgrid.protocol.run;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.ExpectedPool;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.StandingLoad;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Whom a run knows of at each node, and so whom it has to keep a reserve for. */
public final class Attendance {
  private final Grid grid;
  private final List<StandingLoad> standing;
  private final int[] gateways;
  private final Map<String, ExpectedPool> pools = new TreeMap<>();

  /** Begins with those that were announced. */
  public Attendance(Announcement run) {
    grid = run.grid();
    standing = run.expected().standing();
    gateways = new int[grid.network().size() + 1];
    System.arraycopy(
        run.nodeSizes(), 0, gateways, 1, Math.min(run.nodeSizes().length, gateways.length - 1));
    gateways[0] = run.fleetSize() - Arrays.stream(gateways).sum();
    run.expected().pools().forEach(pool -> pools.put(pool.block(), pool));
  }

  /** Takes note of the cohorts that are now in the run, and gives those who are not in them. */
  public Absent absentFrom(Collection<Cohort> cohorts) {
    int[] present = new int[gateways.length];
    Set<String> presentPools = new HashSet<>();
    for (Cohort cohort : cohorts) {
      int node = grid.nodeNumber(cohort.node());
      present[node] += cohort.gateways();
      for (EnrolledBlock block : cohort.blocks()) {
        if (block.certificate().isPool()) {
          String id = block.certificate().block();
          pools.put(id, new ExpectedPool(id, node, block.agents()));
          presentPools.add(id);
        }
      }
    }
    Map<Integer, Integer> agents = new TreeMap<>();
    for (int node = 0; node < gateways.length; node++) {
      gateways[node] = Math.max(gateways[node], present[node]);
      if (gateways[node] > present[node]) {
        agents.put(node, gateways[node] - present[node]);
      }
    }
    pools.values().stream()
        .filter(pool -> !presentPools.contains(pool.block()))
        .forEach(pool -> agents.merge(pool.node(), pool.agents(), Math::addExact));
    return new Absent(
        agents,
        standing.stream()
            .filter(load -> agents.containsKey(load.node()))
            .collect(Collectors.toMap(StandingLoad::node, load -> load)));
  }
}
