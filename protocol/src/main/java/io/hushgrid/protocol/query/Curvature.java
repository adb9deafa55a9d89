package io.hushgrid.protocol.query;

import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.Prices;
import java.util.Arrays;
import java.util.List;

/**
 * A symmetric matrix as entries of an answer: its lower triangle, row by row. Under a basis an
 * entry is narrow: it holds two values, as the first plus 2^32 times the second. Such entries add
 * up like any others, and their sum is read rightly while each of its two values fits in 32 bits.
 */
public final class Curvature {
  /** The most that one member gives for a direction, so that a thousand members' sum fits. */
  public static final double MOST_NARROW = 0x1p21;

  /** Rounding must not leave a group's sum with a negative eigenvalue. */
  private static final double MARGIN = 256;

  private Curvature() {}

  /** How many entries it takes. */
  public static int length(int periods, boolean narrow) {
    int values = periods * (periods + 1) / 2;
    return narrow ? (values + 1) / 2 : values;
  }

  /** The curvature that one unit stands for. */
  public static double unitOf(Prices question) {
    return Math.scalb(1 / question.at().smoothing(), -question.curvatureBits());
  }

  /** The most that each of a cohort's members gives for a direction, so that their sum fits. */
  public static double mostNarrow(Protocol protocol, int members) {
    return protocol.hasPools()
        ? Math.min(MOST_NARROW, Math.floor((double) Integer.MAX_VALUE / members))
        : MOST_NARROW;
  }

  /** Adds one member's curvature, given as a lower triangle. What is no number counts as 0. */
  public static void add(
      Prices question, double[][] triangle, double mostNarrow, long[] entries, int at) {
    double perUnit = 1 / unitOf(question);
    CurvatureBasis basis = question.basis();
    double[][] matrix =
        basis == null ? triangle : new PeriodForest(basis.parents()).overDirections(triangle);
    // A direction that is too steep is shortened in its row and column, which keeps the matrix
    // convex.
    double[] scales = new double[matrix.length];
    Arrays.setAll(
        scales,
        t ->
            basis == null
                ? 1
                : Math.min(
                    basis.scales()[t], Math.sqrt(mostNarrow / Math.abs(matrix[t][t] * perUnit))));
    int index = 0;
    for (int t = 0; t < matrix.length; t++) {
      for (int s = 0; s <= t; s++, index++) {
        long units = Math.round(matrix[t][s] * perUnit * scales[t] * scales[s]);
        if (basis == null) {
          entries[at + index] += units;
        } else {
          entries[at + index / 2] += units << (Integer.SIZE * (index % 2));
        }
      }
    }
  }

  /** The lower triangle of one group's total as it was sent: in units, and under any basis. */
  public static double[][] units(Prices question, long[] entries, int at) {
    double[][] triangle = new double[question.at().prices().length][];
    int index = 0;
    for (int t = 0; t < triangle.length; t++) {
      triangle[t] = new double[t + 1];
      for (int s = 0; s <= t; s++, index++) {
        triangle[t][s] =
            question.basis() == null
                ? (double) entries[at + index]
                : half(entries[at + index / 2], index % 2);
      }
    }
    return triangle;
  }

  /**
   * The lower triangle of some groups' curvature, from their totals, with a margin for rounding.
   */
  public static double[][] sum(Prices question, List<long[]> totals, int at) {
    int periods = question.at().prices().length;
    double unit = unitOf(question);
    double margin = MARGIN * unit * Math.sqrt(totals.size());
    CurvatureBasis basis = question.basis();
    double[][] sum = new double[periods][];
    Arrays.setAll(sum, t -> new double[t + 1]);
    for (long[] entries : totals) {
      double[][] units = units(question, entries, at);
      for (int t = 0; t < periods; t++) {
        for (int s = 0; s <= t; s++) {
          sum[t][s] += unit * units[t][s];
        }
      }
    }
    double[][] triangle = basis == null ? sum : overPeriods(basis, sum, margin / 2);
    for (int t = 0; t < periods; t++) {
      triangle[t][t] = Math.max(0, triangle[t][t]) * (1 + 1e-11) + margin;
    }
    return triangle;
  }

  private static double[][] overPeriods(CurvatureBasis basis, double[][] triangle, double margin) {
    for (int t = 0; t < triangle.length; t++) {
      triangle[t][t] = Math.max(0, triangle[t][t]) + margin;
      for (int s = 0; s <= t; s++) {
        triangle[t][s] /= basis.scales()[t] * basis.scales()[s];
      }
    }
    return new PeriodForest(basis.parents()).overPeriods(triangle);
  }

  private static int half(long entry, int which) {
    int first = (int) entry;
    return which == 0 ? first : (int) ((entry - first) >> Integer.SIZE);
  }
}
