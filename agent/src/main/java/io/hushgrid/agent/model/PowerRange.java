package io.hushgrid.agent.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The least and the most power in each period. It is infinite where there is no limit.
 *
 * @param leastKw The least, which is negative where power may be fed in.
 * @param mostKw The most.
 */
public record PowerRange(double[] leastKw, double[] mostKw) {
  /** No limit at all. */
  public static PowerRange unlimited(int periods) {
    PowerRange range = zero(periods);
    Arrays.fill(range.leastKw, Double.NEGATIVE_INFINITY);
    Arrays.fill(range.mostKw, Double.POSITIVE_INFINITY);
    return range;
  }

  static PowerRange zero(int periods) {
    return new PowerRange(new double[periods], new double[periods]);
  }

  /** Its greatest absolute power, summed over periods. */
  public double sizeKw() {
    return IntStream.range(0, mostKw.length)
        .mapToDouble(t -> Math.max(Math.abs(leastKw[t]), Math.abs(mostKw[t])))
        .reduce(0, Double::sum);
  }

  /** Its greatest absolute power in any period. */
  public double peakKw() {
    return IntStream.range(0, mostKw.length)
        .mapToDouble(t -> Math.max(Math.abs(leastKw[t]), Math.abs(mostKw[t])))
        .reduce(0, Math::max);
  }

  boolean sameAs(PowerRange other) {
    return Arrays.equals(leastKw, other.leastKw) && Arrays.equals(mostKw, other.mostKw);
  }

  double mostTotal() {
    return Arrays.stream(mostKw).sum();
  }

  PowerRange plus(PowerRange other) {
    PowerRange sum = zero(mostKw.length);
    Arrays.setAll(sum.leastKw, t -> leastKw[t] + other.leastKw[t]);
    Arrays.setAll(sum.mostKw, t -> mostKw[t] + other.mostKw[t]);
    return sum;
  }

  /** The running totals from one period on. */
  PowerRange summedFrom(int first) {
    PowerRange totals = zero(mostKw.length);
    for (int t = first; t < mostKw.length; t++) {
      totals.leastKw[t] = (t == first ? 0 : totals.leastKw[t - 1]) + leastKw[t];
      totals.mostKw[t] = (t == first ? 0 : totals.mostKw[t - 1]) + mostKw[t];
    }
    return totals;
  }
}
