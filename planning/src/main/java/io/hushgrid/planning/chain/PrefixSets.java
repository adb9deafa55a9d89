package io.hushgrid.planning.chain;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The sets of coordinates whose capacity, the most that the fleet can take in them, is known.
 *
 * <p>An extreme point's value at a coordinate is the capacity with it less the capacity before it.
 * So any two known sets that differ by one coordinate are joined by an arc, whether or not an
 * ordering ever went that way, and every route from the empty set to the whole is an extreme point.
 */
final class PrefixSets {
  /** An arc into a node: one more coordinate, and what the fleet takes there above its least. */
  record Arc(int from, int coordinate, double aboveLeastKw) {}

  /** Every arc, side by side for pricing, and each before those that leave its end. */
  record Arcs(int nodes, int[] from, int[] to, int[] coordinate, double[] aboveLeastKw) {
    double cost(int arc, double[] prices) {
      return prices[coordinate[arc]] * aboveLeastKw[arc];
    }
  }

  private record Node(BitSet members, long capacity, List<Arc> arcsIn) {}

  private final FleetLimits fleet;
  private final List<Node> nodes = new ArrayList<>();
  private final List<List<Integer>> bySize = new ArrayList<>();
  private final Map<BitSet, Integer> ids = new HashMap<>();

  PrefixSets(FleetLimits fleet) {
    this.fleet = fleet;
    int coordinates = fleet.periods() + 1;
    for (int size = 0; size <= coordinates; size++) {
      bySize.add(new ArrayList<>());
    }
    BitSet whole = new BitSet();
    whole.set(0, coordinates);
    // These take the ids of the source and the sink. The last coordinate cancels the rest, so both
    // hold 0.
    register(new BitSet(), 0);
    register(whole, 0);
  }

  /** Takes in one extreme point of a sum, and returns its route. */
  List<Integer> add(Ordering ordering, long[] point, Answer answer) {
    long total = Arrays.stream(point).sum();
    BitSet members = new BitSet();
    long capacity = 0;
    List<Integer> stops = new ArrayList<>(List.of(Leg.SOURCE));
    for (int position = 0; position <= point.length; position++) {
      int coordinate = ordering.at(position);
      members.set(coordinate);
      capacity += coordinate < point.length ? point[coordinate] : -total;
      Integer id = ids.get(members);
      if (id == null) {
        id = register((BitSet) members.clone(), capacity);
        link(id, answer.unit());
      } else if (nodes.get(id).capacity != capacity) {
        throw new ImpossibleTotalsException(
            answer.round(), "two orderings give one set of periods different capacities");
      }
      stops.add(id);
    }
    return stops;
  }

  private int register(BitSet members, long capacity) {
    int id = nodes.size();
    nodes.add(new Node(members, capacity, new ArrayList<>(1)));
    ids.put(members, id);
    bySize.get(members.cardinality()).add(id);
    return id;
  }

  private void link(int id, FixedPoint unit) {
    BitSet probe = (BitSet) nodes.get(id).members.clone();
    for (int coordinate = 0; coordinate <= fleet.periods(); coordinate++) {
      probe.flip(coordinate);
      Integer other = ids.get(probe);
      if (other != null) {
        int from = probe.get(coordinate) ? id : other;
        Node to = nodes.get(probe.get(coordinate) ? other : id);
        double kw =
            coordinate == fleet.periods()
                ? 0
                : unit.kw(to.capacity - nodes.get(from).capacity) - fleet.leastKw()[coordinate];
        to.arcsIn.add(new Arc(from, coordinate, kw));
      }
      probe.flip(coordinate);
    }
  }

  /** Every node, with each before those that its arcs lead to. */
  int[] inOrder() {
    return bySize.stream().flatMap(List::stream).mapToInt(Integer::intValue).toArray();
  }

  Arcs arcs() {
    int count = nodes.stream().mapToInt(node -> node.arcsIn.size()).sum();
    Arcs all =
        new Arcs(nodes.size(), new int[count], new int[count], new int[count], new double[count]);
    int at = 0;
    for (int node : inOrder()) {
      for (Arc arc : nodes.get(node).arcsIn) {
        all.from[at] = arc.from;
        all.to[at] = node;
        all.coordinate[at] = arc.coordinate;
        all.aboveLeastKw[at++] = arc.aboveLeastKw;
      }
    }
    return all;
  }

  Arc arc(int from, int to) {
    for (Arc arc : nodes.get(to).arcsIn) {
      if (arc.from == from) {
        return arc;
      }
    }
    throw new IllegalArgumentException("no arc joins " + from + " to " + to);
  }
}
