package io.hushgrid.agent.flex;

import java.util.Arrays;
import java.util.Optional;

/**
 * One inequality, {@code normal * kW <= limit}.
 *
 * @param normal Its coefficients, of Euclidean length 1.
 * @param limit Its right-hand side.
 */
public record Halfspace(double[] normal, double limit) {
  /** How far outside, in kW, a projection may end. */
  static final double TOLERANCE = 1e-9;

  static Halfspace of(double[] coefficients, double limit) {
    double largest = Arrays.stream(coefficients).map(Math::abs).max().orElseThrow();
    double[] scaled = Arrays.stream(coefficients).map(entry -> entry / largest).toArray();
    double length = Math.sqrt(dot(scaled, scaled));
    return new Halfspace(
        Arrays.stream(scaled).map(entry -> entry / length).toArray(), limit / largest / length);
  }

  /** The limit on a period's power that a schedule breaks, if it breaks one. */
  static Optional<Halfspace> brokenPowerLimit(DeviceLimits limits, double[] kw, int period) {
    boolean above = kw[period] > limits.maxKw()[period] + TOLERANCE;
    if (above || kw[period] < limits.minKw()[period] - TOLERANCE) {
      double[] normal = new double[kw.length];
      normal[period] = above ? 1 : -1;
      return Optional.of(
          new Halfspace(normal, above ? limits.maxKw()[period] : -limits.minKw()[period]));
    }
    return Optional.empty();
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
    return dot(normal, kw) - limit;
  }
}
