package io.hushgrid.planning.chain;

import io.hushgrid.protocol.query.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Chooses the prices to ask the fleet about. The same sums always give the same choice. */
public final class Probes {
  private static final int BATCH = 32;

  /** The weight of what is to decide ties, against prices of at most 1. */
  private static final double TIE_BREAK = 1e-7;

  private final int periods;
  private final double[] outerPrices;
  private final double[] innerPrices;

  /** What the inner solution draws beyond the outer one. */
  private final double[] surplusKw;

  private final SplittableRandom random;

  Probes(Search.Open around, int node, int seed) {
    outerPrices = around.outer().prices()[node];
    innerPrices = around.inner().prices()[node];
    surplusKw =
        plus(
            around.inner().plan().aggregateKwAt(node),
            -1,
            around.outer().plan().aggregateKwAt(node));
    periods = surplusKw.length;
    random = new SplittableRandom(seed);
  }

  /**
   * The first orderings: those found useful for an earlier cohort, then rotations of time, forwards
   * and backwards.
   */
  public static List<Ordering> opening(int periods, List<Ordering> useful) {
    Set<Ordering> orderings =
        new LinkedHashSet<>(useful.subList(0, Math.min(useful.size(), 2 * BATCH)));
    for (int i = 0; i < BATCH - 1; i++) {
      int start = i / 2 * (periods + 1) / (BATCH / 2);
      int step = i % 2 == 0 ? -1 : 1;
      orderings.add(
          new Ordering(
              IntStream.rangeClosed(0, periods)
                  .map(
                      position ->
                          Math.floorMod(start + step * position - (step < 0 ? 1 : 0), periods + 1))
                  .toArray()));
    }
    return List.copyOf(orderings);
  }

  /** Evenly spaced prices of the same order and signs, in which those that are close are equal. */
  static double[] ranks(double[] prices, double close) {
    Ordering order = Ordering.cheapestFirst(prices);
    double[] withTotal = Arrays.copyOf(prices, prices.length + 1);
    double[] ranks = new double[withTotal.length];
    for (int position = 1; position < ranks.length; position++) {
      int before = order.at(position - 1);
      int t = order.at(position);
      ranks[t] = ranks[before] + (withTotal[t] - withTotal[before] > close ? 1 : 0);
    }
    return IntStream.range(0, prices.length)
        .mapToDouble(t -> ranks[t] - ranks[prices.length])
        .toArray();
  }

  /** Prices for orderings, of which only the order matters. */
  List<double[]> forOrderings() {
    double[] outer = unit(outerPrices);
    double[] inner = unit(innerPrices);
    List<double[]> batch = new ArrayList<>();
    // Following the inner prices exactly either finds a better mix or proves this one, so the
    // search ends.
    batch.add(plus(inner, 1e-10, outer));
    int near = BATCH / 4;
    for (int i = 1; i < near; i++) {
      batch.add(plus(inner, Math.pow(1e-4, 1 - (i - 1.0) / (near - 2)), noise()));
    }
    for (int i = 0; batch.size() < BATCH; i++) {
      double size = i < 3 ? 1e-3 : Math.pow(10, random.nextDouble(-3, 0));
      double[] ties =
          switch (i % 3) {
            case 0 -> plus(inner, size, noise());
            case 1 -> plus(unit(surplusKw), Math.sqrt(size), noise());
            default -> noise();
          };
      batch.add(plus(outer, TIE_BREAK, ties));
    }
    return batch;
  }

  /**
   * Prices for directions: those of both problems, and points around the line between them, mostly
   * near the outer end, which moves least.
   */
  List<double[]> forDirections() {
    double[] apart = plus(innerPrices, -1, outerPrices);
    double distance = Arrays.stream(apart).map(Math::abs).average().orElse(0);
    List<double[]> batch = new ArrayList<>(List.of(innerPrices, outerPrices));
    while (batch.size() < BATCH) {
      double toInner = Math.pow(10, random.nextDouble(-2, 0));
      batch.add(
          plus(
              plus(outerPrices, toInner, apart),
              distance * toInner * Math.pow(10, random.nextDouble(-1, 0.5)),
              noise()));
    }
    return batch;
  }

  /**
   * Noise within [-1, 1], smoothed over a random span, since devices are present for stretches of
   * time.
   */
  private double[] noise() {
    int span = 1 + random.nextInt(Math.max(1, periods / 5));
    double[] white = random.doubles(periods + (long) span, -1, 1).toArray();
    return unit(
        IntStream.range(0, periods)
            .mapToDouble(t -> Arrays.stream(white, t, t + span).sum())
            .toArray());
  }

  private static double[] plus(double[] base, double factor, double[] other) {
    return IntStream.range(0, base.length).mapToDouble(t -> base[t] + factor * other[t]).toArray();
  }

  private static double[] unit(double[] vector) {
    double largest = Arrays.stream(vector).map(Math::abs).max().orElse(0);
    return largest == 0 ? vector : Arrays.stream(vector).map(value -> value / largest).toArray();
  }
}
