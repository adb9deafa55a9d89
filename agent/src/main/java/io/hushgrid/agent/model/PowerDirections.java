package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.StoreLimits;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses whether a store charges or discharges in each period.
 *
 * @param level Its limits, narrowed.
 * @param costs Its own costs.
 */
record PowerDirections(StoreLimits level, StoreModel.OwnCosts costs) {
  private static final int LEVELS = 65;

  /** How far each agent's prices are shaken, so that a large fleet does not turn all at once. */
  private static final double SHAKE = 0.2;

  /**
   * A schedule that the store can follow, whose signs are the pattern. It keeps the relaxed levels,
   * unless it is paid to waste energy: then it cycles.
   */
  double[] around(DeviceModel.Relaxed relaxed) {
    double steepest = Arrays.stream(relaxed.prices()).map(Math::abs).max().orElse(0);
    boolean paidToWaste =
        IntStream.range(0, level.periods())
            .anyMatch(
                t ->
                    relaxed.prices()[t] < -1e-3 * steepest
                        && Math.min(relaxed.drawnKw()[t], relaxed.givenKw()[t])
                            > -0.05 * level.minKw()[t]);
    if (paidToWaste && relaxed.caution() < 1) {
      return cheapest(
          Arrays.stream(relaxed.prices())
              .map(
                  price ->
                      relaxed.best()
                          ? price
                          : price * (1 + SHAKE * relaxed.random().nextDouble(-1, 1)))
              .toArray());
    }
    return IntStream.range(0, level.periods())
        .mapToDouble(
            t ->
                level.powerBetween(
                    t,
                    0,
                    level.after(t, 0, 0)
                        + level.into()[t] * relaxed.drawnKw()[t]
                        - level.outOf() * relaxed.givenKw()[t]))
        .toArray();
  }

  /** Dynamic programming over a grid of levels. */
  private double[] cheapest(double[] prices) {
    int periods = level.periods();
    double[][] costAfter = new double[periods][LEVELS];
    Arrays.setAll(costAfter[periods - 1], i -> -costs.endValue() * levelAt(periods - 1, i));
    for (int t = periods - 1; t > 0; t--) {
      for (int i = 0; i < LEVELS; i++) {
        double from = levelAt(t - 1, i);
        costAfter[t - 1][i] =
            cost(t, from, bestNext(t, from, prices[t], costAfter[t]), prices[t], costAfter[t]);
      }
    }
    double[] kw = new double[periods];
    double now = level.initial();
    for (int t = 0; t < periods; t++) {
      double next = bestNext(t, now, prices[t], costAfter[t]);
      kw[t] = level.powerBetween(t, now, next);
      now = next;
    }
    return kw;
  }

  private double bestNext(int t, double from, double price, double[] costAfter) {
    double lowest = Math.max(level.floor()[t], level.after(t, from, level.minKw()[t]));
    double highest = Math.min(level.ceiling()[t], level.after(t, from, level.maxKw()[t]));
    double best = Math.max(lowest, Math.min(highest, level.after(t, from, 0)));
    double least = cost(t, from, best, price, costAfter);
    for (int i = 0; i < LEVELS; i++) {
      double next = Math.max(lowest, Math.min(highest, levelAt(t, i)));
      double cost = cost(t, from, next, price, costAfter);
      if (cost < least) {
        least = cost;
        best = next;
      }
    }
    return best;
  }

  private double cost(int t, double from, double next, double price, double[] costAfter) {
    double kw = level.powerBetween(t, from, next);
    double range = level.ceiling()[t] - level.floor()[t];
    double position =
        range > 0 ? Math.max(0, Math.min(1, (next - level.floor()[t]) / range)) * (LEVELS - 1) : 0;
    int below = Math.min(LEVELS - 2, (int) position);
    return price * kw
        + costs.wear() * Math.max(0, -kw)
        + costAfter[below]
        + (position - below) * (costAfter[below + 1] - costAfter[below]);
  }

  private double levelAt(int t, int index) {
    return level.floor()[t] + (level.ceiling()[t] - level.floor()[t]) * index / (LEVELS - 1);
  }
}
