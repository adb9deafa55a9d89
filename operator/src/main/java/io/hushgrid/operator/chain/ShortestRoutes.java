package io.hushgrid.operator.chain;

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
   * @param order every node, each before those that its arcs lead to
   * @param prices one for each of the T+1 coordinates
   */
  ShortestRoutes(PrefixSets sets, int[] order, double[] prices) {
    costBefore = new double[sets.size()];
    costAfter = new double[sets.size()];
    previous = new int[sets.size()];
    next = new int[sets.size()];
    Arrays.fill(costBefore, Double.POSITIVE_INFINITY);
    Arrays.fill(costAfter, Double.POSITIVE_INFINITY);
    costBefore[Leg.SOURCE] = 0;
    costAfter[Leg.SINK] = 0;
    for (int node : order) {
      for (PrefixSets.Arc arc : sets.arcsInto(node)) {
        double cost = costBefore[arc.from()] + prices[arc.coordinate()] * arc.aboveLeastKw();
        if (cost < costBefore[node]) {
          costBefore[node] = cost;
          previous[node] = arc.from();
        }
      }
    }
    for (int i = order.length - 1; i >= 0; i--) {
      for (PrefixSets.Arc arc : sets.arcsInto(order[i])) {
        double cost = costAfter[order[i]] + prices[arc.coordinate()] * arc.aboveLeastKw();
        if (cost < costAfter[arc.from()]) {
          costAfter[arc.from()] = cost;
          next[arc.from()] = order[i];
        }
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
