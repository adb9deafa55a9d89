package io.hushgrid.planning.chain;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Question;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The known points of a fleet whose devices all have a greedy. Orderings that pass through the same
 * prefix set can swap tails there.
 */
final class PrefixGraph implements KnownPoints {
  private static final int MOST_ROUTES_AT_ONCE = 24;

  private final FleetLimits fleet;
  private final PrefixSets sets;
  private final List<List<Integer>> latest = new ArrayList<>();
  private int[] order = new int[0];
  private PrefixSets.Arcs arcs;

  PrefixGraph(FleetLimits fleet) {
    this.fleet = fleet;
    this.sets = new PrefixSets(fleet);
    this.arcs = sets.arcs();
  }

  @Override
  public void learn(Answer answer, CutPool pool) {
    answer.prefixCuts().forEach(pool::add);
    List<Ordering> orderings = answer.codec().orderings();
    latest.clear();
    for (int i = 0; i < orderings.size(); i++) {
      latest.add(sets.add(orderings.get(i), answer.point(i), answer));
    }
    order = sets.inOrder();
    arcs = sets.arcs();
  }

  @Override
  public List<List<Integer>> latest() {
    return latest;
  }

  @Override
  public List<List<Integer>> cheaperThan(double threshold, double[] prices) {
    ShortestRoutes shortest = new ShortestRoutes(arcs, Arrays.copyOf(prices, prices.length + 1));
    int[] promising =
        Arrays.stream(order).filter(node -> shortest.costThrough(node) < threshold).toArray();
    double[] costs = Arrays.stream(promising).mapToDouble(shortest::costThrough).toArray();
    BitSet covered = new BitSet();
    List<List<Integer>> routes = new ArrayList<>();
    // So few routes are taken that a scan for each is quicker than a sort.
    while (routes.size() < MOST_ROUTES_AT_ONCE) {
      int cheapest = -1;
      for (int i = 0; i < promising.length; i++) {
        if ((cheapest < 0 || costs[i] < costs[cheapest]) && !covered.get(promising[i])) {
          cheapest = i;
        }
      }
      if (cheapest < 0) {
        break;
      }
      List<Integer> stops = shortest.through(promising[cheapest]);
      stops.forEach(covered::set);
      routes.add(stops);
    }
    return routes;
  }

  @Override
  public List<Leg> legs(List<Integer> stops, Set<Integer> junctions) {
    List<Leg> legs = new ArrayList<>();
    double[] kw = new double[fleet.periods()];
    int first = 0;
    for (int i = 1; i < stops.size(); i++) {
      PrefixSets.Arc arc = sets.arc(stops.get(i - 1), stops.get(i));
      if (arc.coordinate() < kw.length) {
        kw[arc.coordinate()] = arc.aboveLeastKw();
      }
      if (junctions.contains(stops.get(i))) {
        legs.add(new Leg(List.copyOf(stops.subList(first, i + 1)), kw));
        kw = new double[kw.length];
        first = i;
      }
    }
    return legs;
  }

  @Override
  public Disaggregation disaggregation(List<Route> mix) {
    return new OrderingMix(
        Ordering.pack(mix.stream().map(this::ordering).toList()), Route.weights(mix));
  }

  @Override
  public Question question(Probes probes) {
    return new ExtremePoints(
        Ordering.pack(probes.forOrderings().stream().map(this::cheapestFirst).distinct().toList()));
  }

  /**
   * Coordinates with one value go first: their place changes no point, and a fixed one lets more
   * orderings meet.
   */
  private Ordering cheapestFirst(double[] prices) {
    IntStream fixed = IntStream.rangeClosed(0, prices.length).filter(fleet::isFixed);
    IntStream byPrice =
        IntStream.rangeClosed(0, prices.length).map(Ordering.cheapestFirst(prices)::at);
    return new Ordering(IntStream.concat(fixed, byPrice).distinct().toArray());
  }

  @Override
  public Ordering ordering(Route route) {
    List<Integer> stops = route.stops();
    return new Ordering(
        IntStream.range(1, stops.size())
            .map(i -> sets.arc(stops.get(i - 1), stops.get(i)).coordinate())
            .toArray());
  }
}
