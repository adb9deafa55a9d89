package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The range of what each node may ask of the one above it, whatever the limits. At the root it is
 * what the supply must meet, before its own PV.
 */
final class Demand {
  private final double[][] leastKw;
  private final double[][] mostKw;

  /** Adds the fleet, the base loads and the nodes' solar up the tree. */
  Demand(Grid grid, NodeFleets fleet) {
    int periods = grid.horizon().periods();
    leastKw = new double[grid.network().size() + 1][periods];
    mostKw = new double[leastKw.length][periods];
    for (int node : leavesFirst(grid)) {
      NetworkNode stated = node == 0 ? null : grid.network().get(node - 1);
      FleetLimits own = fleet.byNode().get(node);
      for (int t = 0; t < periods; t++) {
        double baseKw = stated == null ? grid.baseLoadKw()[t] : stated.baseLoadKw()[t];
        leastKw[node][t] += baseKw + (own == null ? 0 : own.leastKw()[t]);
        mostKw[node][t] += baseKw + (own == null ? 0 : own.mostKw()[t]);
        if (stated != null) {
          leastKw[node][t] -= stated.pvKw()[t];
          leastKw[stated.parent()][t] += leastKw[node][t];
          mostKw[stated.parent()][t] += mostKw[node][t];
        }
      }
    }
  }

  /** Every node straight after all that lies below it, so the root is last. */
  static List<Integer> leavesFirst(Grid grid) {
    Map<Integer, List<Integer>> children =
        IntStream.rangeClosed(1, grid.network().size())
            .boxed()
            .collect(Collectors.groupingBy(node -> grid.network().get(node - 1).parent()));
    Deque<Integer> order = new ArrayDeque<>();
    Deque<Integer> waiting = new ArrayDeque<>(List.of(0));
    while (!waiting.isEmpty()) {
      order.addFirst(waiting.pop());
      children.getOrDefault(order.getFirst(), List.of()).forEach(waiting::push);
    }
    return List.copyOf(order);
  }

  double leastKw(int node, int period) {
    return leastKw[node][period];
  }

  double mostKw(int node, int period) {
    return mostKw[node][period];
  }
}
