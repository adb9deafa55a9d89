package io.hushgrid.agent.flex;

import java.util.Arrays;
import java.util.List;

/**
 * One inequality, {@code normal * kW <= bound}.
 *
 * @param normal Its coefficients, of Euclidean length 1.
 * @param bound Its right-hand side.
 */
public record Halfspace(double[] normal, double bound) {
  /** How far outside, in kW, a projection may end. */
  static final double TOLERANCE = 1e-9;

  static Halfspace of(double[] coefficients, double bound) {
    double largest = Arrays.stream(coefficients).map(Math::abs).max().orElseThrow();
    double[] scaled = Arrays.stream(coefficients).map(entry -> entry / largest).toArray();
    double length = Math.sqrt(dot(scaled, scaled));
    return new Halfspace(
        Arrays.stream(scaled).map(entry -> entry / length).toArray(), bound / largest / length);
  }

  static void addBrokenBound(
      List<Halfspace> broken, double[] kw, int period, double minKw, double maxKw) {
    boolean above = kw[period] > maxKw + TOLERANCE;
    if (above || kw[period] < minKw - TOLERANCE) {
      double[] normal = new double[kw.length];
      normal[period] = above ? 1 : -1;
      broken.add(new Halfspace(normal, above ? maxKw : -minKw));
    }
  }

  static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  /** How far outside a schedule lies; negative inside. */
  double excess(double[] kw) {
    return dot(normal, kw) - bound;
  }
}
