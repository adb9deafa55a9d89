package io.hushgrid.planning.chain;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.DirectionMix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Question;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * The known points of a fleet with general devices. They cannot be spliced, so each is one leg with
 * a stop of its own.
 */
final class PointList implements KnownPoints {
  private static final int FIRST_NODE = Leg.SINK + 1;
  private static final int MOST_AT_ONCE = 40;

  private final FleetLimits fleet;
  private final List<Direction> directions = new ArrayList<>();
  private final List<Leg> legs = new ArrayList<>();
  private int latest;

  PointList(FleetLimits fleet) {
    this.fleet = fleet;
  }

  @Override
  public void learn(Answer answer, CutPool pool) {
    answer.supportCuts().forEach(pool::add);
    latest = legs.size();
    directions.addAll(answer.directions());
    for (int i = 0; i < answer.codec().points(); i++) {
      double[] kw = answer.pointKw(i);
      Arrays.setAll(kw, t -> kw[t] - fleet.leastKw()[t]);
      legs.add(new Leg(List.of(Leg.SOURCE, FIRST_NODE + legs.size(), Leg.SINK), kw));
    }
  }

  @Override
  public List<List<Integer>> latest() {
    return legs.stream().skip(latest).map(Leg::stops).toList();
  }

  @Override
  public List<List<Integer>> cheaperThan(double threshold, double[] prices) {
    return legs.stream()
        .filter(leg -> leg.cost(prices) < threshold)
        .sorted(Comparator.comparingDouble(leg -> leg.cost(prices)))
        .limit(MOST_AT_ONCE)
        .map(Leg::stops)
        .toList();
  }

  @Override
  public List<Leg> legs(List<Integer> stops, Set<Integer> junctions) {
    return List.of(legs.get(index(stops)));
  }

  @Override
  public Disaggregation disaggregation(List<Route> mix) {
    return new DirectionMix(
        Direction.pack(mix.stream().map(route -> directions.get(index(route.stops()))).toList()),
        Route.weights(mix));
  }

  @Override
  public Question question(Probes probes) {
    return new FarthestPoints(
        Direction.pack(
            probes.forDirections().stream()
                .map(price -> Direction.along(Arrays.stream(price).map(value -> -value).toArray()))
                .distinct()
                .toList()));
  }

  @Override
  public Ordering ordering(Route route) {
    return directions.get(index(route.stops())).ordering();
  }

  private static int index(List<Integer> stops) {
    return stops.get(1) - FIRST_NODE;
  }
}
