package io.hushgrid.planning.newton;

import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes the points that a search asks, within the protocol's bounds. */
record AskedPrices(PricedProblem problem) {
  /** The grid's own prices, under much smoothing. */
  Map<Integer, PricePoint> first(PriceScale scale) {
    Grid grid = problem.grid();
    Connection link = grid.connection();
    double[] prices = new double[grid.horizon().periods()];
    if (problem.fleet().ownCosts()) {
      Arrays.setAll(
          prices,
          t ->
              link == null || link.importLimitKw()[t] == 0
                  ? scale.usual()
                  : link.importPricePerKwh()[t] * grid.horizon().hours());
    }
    double smoothing = scale.firstSmoothing(problem.tuning().steps());
    Map<Integer, PricePoint> points = new TreeMap<>();
    problem.fleet().nodes().forEach(node -> points.put(node, point(prices, smoothing, 0, null)));
    return points;
  }

  /**
   * The first prices at a higher scale. Prices and smoothing that grow together leave the fleet's
   * schedule as it is, so they keep the shape of an early round at the lower one.
   */
  Map<Integer, PricePoint> first(PriceScale higher, PricedRound early) {
    double smoothing = higher.firstSmoothing(problem.tuning().steps());
    double growth =
        Math.min(
            smoothing / early.smoothing(),
            problem.tuning().scales().start() * higher.cap() / early.steepestPrice());
    Map<Integer, PricePoint> points = early.prices();
    points.replaceAll(
        (node, at) ->
            point(
                Arrays.stream(at.prices()).map(price -> growth * price).toArray(),
                smoothing,
                0,
                null));
    return points;
  }

  /** A point whose preference goes with its smoothing, down to some least. */
  PricePoint point(
      double[] prices, double smoothing, double leastPreference, @Nullable Anchor anchor) {
    double most = PricesCodec.MAX_PRICE;
    double preference = problem.tuning().steps().preference();
    double weight = Math.max(PricesCodec.LEAST_SMOOTHING, Math.min(most / preference, smoothing));
    boolean ownCosts = problem.fleet().ownCosts();
    return new PricePoint(
        Arrays.stream(prices).map(price -> Math.max(-most, Math.min(most, price))).toArray(),
        weight,
        ownCosts ? Math.max(leastPreference, preference * weight) : 0,
        ownCosts,
        anchor);
  }
}
