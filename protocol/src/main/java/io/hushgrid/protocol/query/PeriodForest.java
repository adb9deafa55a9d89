package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.CurvatureBasis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Turns a symmetric matrix over the periods into one over the directions of a forest, and back. */
public final class PeriodForest {
  /** No scale is above this, nor below its inverse. */
  public static final double MAX_SCALE = 0x1p64;

  private final int[] parents;

  /** Every period that has a parent, each before its parent. */
  private final int[] upwards;

  /** A forest, from each period's parent. There must be no cycle. */
  public PeriodForest(int[] parents) {
    this.parents = parents;
    int[] depths = IntStream.range(0, parents.length).map(t -> depthOf(t, parents)).toArray();
    upwards =
        IntStream.range(0, parents.length)
            .filter(t -> depths[t] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(t -> -depths[t]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  static boolean isSound(CurvatureBasis basis, int periods) {
    int[] parents = basis.parents();
    return parents.length == periods
        && basis.scales().length == periods
        && Arrays.stream(basis.scales())
            .allMatch(scale -> scale >= 1 / MAX_SCALE && scale <= MAX_SCALE)
        && Arrays.stream(parents)
            .allMatch(parent -> parent >= CurvatureBasis.ROOT && parent < periods)
        && IntStream.range(0, periods).allMatch(t -> depthOf(t, parents) < periods);
  }

  /** On or below a cycle, it is the number of periods. */
  private static int depthOf(int period, int[] parents) {
    int depth = 0;
    for (int t = parents[period];
        t != CurvatureBasis.ROOT && depth < parents.length;
        t = parents[t]) {
      depth++;
    }
    return depth;
  }

  /** The whole matrix over the directions, from the lower triangle of one over the periods. */
  public double[][] overDirections(double[][] triangle) {
    double[][] matrix = whole(triangle);
    for (int t : upwards) {
      addToParent(matrix, t, 1);
    }
    return matrix;
  }

  /** The lower triangle over the periods, from that over the directions. */
  public double[][] overPeriods(double[][] triangle) {
    double[][] matrix = whole(triangle);
    for (int i = upwards.length - 1; i >= 0; i--) {
      addToParent(matrix, upwards[i], -1);
    }
    Arrays.setAll(matrix, t -> Arrays.copyOf(matrix[t], t + 1));
    return matrix;
  }

  private void addToParent(double[][] matrix, int t, double sign) {
    int parent = parents[t];
    for (int s = 0; s < matrix.length; s++) {
      matrix[parent][s] += sign * matrix[t][s];
    }
    for (double[] row : matrix) {
      row[parent] += sign * row[t];
    }
  }

  private static double[][] whole(double[][] triangle) {
    double[][] matrix = new double[triangle.length][triangle.length];
    for (int t = 0; t < triangle.length; t++) {
      for (int s = 0; s <= t; s++) {
        matrix[t][s] = triangle[t][s];
        matrix[s][t] = triangle[t][s];
      }
    }
    return matrix;
  }
}
