package io.hushgrid.planning.newton;

import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.PeriodForest;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses how a node's curvature is asked for. It is nearly all of a share and only steers, so it
 * gets half the bits wherever the last round has shown its shape.
 *
 * <p>Periods that devices trade freely between are steep one by one, but nearly flat together, and
 * the search needs both. So the directions follow a forest of the strongest trades, and each has a
 * scale of its own.
 */
final class CurvatureUnits {
  /** The curvature of a whole fleet may take up this many of an entry's 64 bits. */
  private static final int WIDE_BITS = 59;

  private CurvatureUnits() {}

  /** A unit that holds any curvature of this fleet. */
  static Prices wide(PricePoint at, FleetLimits fleet) {
    // Smoothing times curvature is at most the square of the range of power.
    double widestKw = Arrays.stream(fleet.widthKw()).reduce(1, Math::max);
    return new Prices(at, WIDE_BITS - 2 * Math.getExponent(widestKw), false, null);
  }

  /** The question with a basis from the last round; as it is if that says little of the next. */
  static Prices narrowed(Prices wide, PricedTotal last, double headroom) {
    PricePoint at = wide.at();
    boolean released = last.at().anchor() != null && at.anchor() == null;
    if (released
        || at.smoothing() > last.at().smoothing()
        || at.ownCosts() != last.at().ownCosts()) {
      return wide;
    }
    // The steepest directions grow as the smoothing falls. An anchor keeps them as they are.
    double growth = at.anchor() == null ? last.at().smoothing() / at.smoothing() : 1;
    int[] parents = strongestTrades(last.curvature());
    double[][] along = new PeriodForest(parents).overDirections(last.curvature());
    double expected = Curvature.MOST_NARROW / headroom;
    double[] scales = new double[parents.length];
    Arrays.setAll(
        scales,
        t -> Math.sqrt(expected / Math.max(1, growth * along[t][t] / Curvature.unitOf(wide))));
    return Arrays.stream(scales).allMatch(scale -> scale >= 1 / PeriodForest.MAX_SCALE)
        ? new Prices(at, wide.curvatureBits(), false, new CurvatureBasis(parents, scales))
        : wide;
  }

  /** Prim's heaviest spanning tree, from a root that stands for drawing less in all. */
  private static int[] strongestTrades(double[][] curvature) {
    int periods = curvature.length;
    int[] parents = new int[periods];
    Arrays.fill(parents, CurvatureBasis.ROOT);
    double[] weights = new double[periods];
    Arrays.setAll(
        weights, t -> IntStream.range(0, periods).mapToDouble(s -> at(curvature, t, s)).sum());
    List<Integer> left = new ArrayList<>(IntStream.range(0, periods).boxed().toList());
    while (!left.isEmpty()) {
      Integer next = Collections.max(left, Comparator.comparingDouble(t -> weights[t]));
      left.remove(next);
      for (int t : left) {
        if (-at(curvature, t, next) > weights[t]) {
          weights[t] = -at(curvature, t, next);
          parents[t] = next;
        }
      }
    }
    return parents;
  }

  private static double at(double[][] triangle, int t, int s) {
    return triangle[Math.max(t, s)][Math.min(t, s)];
  }
}
