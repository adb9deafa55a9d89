package io.hushgrid.planning.chain;

import io.hushgrid.protocol.query.Mix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One point of a mix.
 *
 * @param stops The stops from the source to the sink.
 * @param weight Its part of the mix, out of {@link Mix#WHOLE_WEIGHT}.
 */
record Route(List<Integer> stops, long weight) {
  /** Splits a unit flow over legs into routes whose weights add up exactly. */
  static List<Route> decompose(List<Leg> legs, double[] flows) {
    double[] left = flows.clone();
    Map<Integer, List<Integer>> leaving =
        IntStream.range(0, legs.size())
            .filter(i -> left[i] > 0)
            .boxed()
            .collect(Collectors.groupingBy(i -> legs.get(i).from()));
    List<Route> routes = new ArrayList<>();
    // Each pass empties a leg.
    for (List<Integer> path = widest(legs, leaving, left);
        !path.isEmpty();
        path = widest(legs, leaving, left)) {
      double flow = path.stream().mapToDouble(i -> left[i]).min().orElseThrow();
      List<Integer> stops = new ArrayList<>(List.of(Leg.SOURCE));
      for (int i : path) {
        left[i] -= flow;
        stops.addAll(legs.get(i).stops().subList(1, legs.get(i).stops().size()));
      }
      long weight = Math.round(flow * Mix.WHOLE_WEIGHT);
      // A path that ends short of the sink is the solver's rounding.
      if (weight > 0 && stops.get(stops.size() - 1) == Leg.SINK) {
        routes.add(new Route(stops, weight));
      }
    }
    routes.sort(Comparator.comparingLong(route -> -route.weight));
    long missing = Mix.WHOLE_WEIGHT - routes.stream().mapToLong(Route::weight).sum();
    routes.set(0, new Route(routes.get(0).stops, routes.get(0).weight + missing));
    return routes;
  }

  private static List<Integer> widest(
      List<Leg> legs, Map<Integer, List<Integer>> leaving, double[] left) {
    List<Integer> path = new ArrayList<>();
    int node = Leg.SOURCE;
    while (node != Leg.SINK) {
      Optional<Integer> next =
          leaving.getOrDefault(node, List.of()).stream()
              .filter(i -> left[i] > 0)
              .max(Comparator.comparingDouble(i -> left[i]));
      if (next.isEmpty()) {
        break;
      }
      path.add(next.get());
      node = legs.get(next.get()).to();
    }
    return path;
  }

  static long[] weights(List<Route> mix) {
    return mix.stream().mapToLong(Route::weight).toArray();
  }
}
