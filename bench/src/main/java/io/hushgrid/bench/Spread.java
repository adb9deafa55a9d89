package io.hushgrid.bench;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The median and the range of some measurements.
 *
 * @param median The median.
 * @param least The least.
 * @param most The greatest.
 */
record Spread(double median, double least, double most) {
  static Spread of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return new Spread(
        (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2,
        sorted[0],
        sorted[sorted.length - 1]);
  }

  static <T> Spread of(List<T> measured, ToDoubleFunction<T> figure) {
    return of(measured.stream().mapToDouble(figure));
  }

  @Override
  public String toString() {
    return least == most
        ? figure(median)
        : figure(median) + " (" + figure(least) + " to " + figure(most) + ")";
  }

  static String figure(double value) {
    return String.format(
        Locale.ROOT,
        value >= 100 || value == Math.rint(value) ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f",
        value);
  }
}
