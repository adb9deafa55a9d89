package io.hushgrid.planning.chain;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** The cheapest route through each known prefix set, at one set of prices. */
final class ShortestRoutes {
  private final double[] costBefore;
  private final double[] costAfter;
  private final int[] previous;
  private final int[] next;

  /**
   * One pass each way over the arcs.
   *
   * @param prices one for each of the T+1 coordinates
   */
  ShortestRoutes(PrefixSets.Arcs arcs, double[] prices) {
    costBefore = new double[arcs.nodes()];
    costAfter = new double[arcs.nodes()];
    previous = new int[arcs.nodes()];
    next = new int[arcs.nodes()];
    Arrays.fill(costBefore, Double.POSITIVE_INFINITY);
    Arrays.fill(costAfter, Double.POSITIVE_INFINITY);
    costBefore[Leg.SOURCE] = 0;
    costAfter[Leg.SINK] = 0;
    int[] from = arcs.from();
    int[] to = arcs.to();
    for (int arc = 0; arc < from.length; arc++) {
      double cost = costBefore[from[arc]] + arcs.cost(arc, prices);
      if (cost < costBefore[to[arc]]) {
        costBefore[to[arc]] = cost;
        previous[to[arc]] = from[arc];
      }
    }
    for (int arc = from.length - 1; arc >= 0; arc--) {
      double cost = costAfter[to[arc]] + arcs.cost(arc, prices);
      if (cost < costAfter[from[arc]]) {
        costAfter[from[arc]] = cost;
        next[from[arc]] = to[arc];
      }
    }
  }

  double costThrough(int node) {
    return costBefore[node] + costAfter[node];
  }

  List<Integer> through(int node) {
    Deque<Integer> stops = new ArrayDeque<>(List.of(node));
    while (stops.getFirst() != Leg.SOURCE) {
      stops.addFirst(previous[stops.getFirst()]);
    }
    while (stops.getLast() != Leg.SINK) {
      stops.addLast(next[stops.getLast()]);
    }
    return List.copyOf(stops);
  }
}
