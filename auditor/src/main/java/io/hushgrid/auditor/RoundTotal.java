package io.hushgrid.auditor;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a round's total says of a cohort, as the audit reads it. The operator has its own reading,
 * and the two share no arithmetic, so that a mistake in either fails the audit.
 *
 * @param pointsKw Totals that the cohort can draw.
 * @param orderings The ordering whose extreme point each of the points is, if they have one.
 * @param supports Half-spaces whose bounds the total states outright.
 * @param moved How many agents a projection moved, and 0 for other questions.
 */
record RoundTotal(
    List<double[]> pointsKw, List<Ordering> orderings, List<HalfSpace> supports, long moved) {

  /** The totals {@code p} with {@code normal · p ≤ bound}. */
  record HalfSpace(double[] normal, double bound) {}

  static RoundTotal read(Question question, long[] entries, FixedPoint unit, int periods) {
    QuestionLayout layout = QuestionLayout.of(question, periods);
    return new RoundTotal(
        IntStream.range(0, layout.points())
            .mapToObj(i -> unit.kw(entries, layout.point(i), periods))
            .toList(),
        layout.orderings(),
        IntStream.range(0, layout.values())
            .mapToObj(
                i ->
                    new HalfSpace(
                        layout.directions().get(i).toArray(), unit.kw(entries[layout.value(i)])))
            .toList(),
        question instanceof Projection ? entries[layout.tailStart()] : 0);
  }

  /**
   * No total takes more in the first coordinates of an ordering than its extreme point does.
   * Coordinate T is minus the sum over all periods, so a prefix that holds it bounds the periods
   * outside the prefix from below.
   */
  HalfSpace prefix(int index, int length) {
    Ordering ordering = orderings.get(index);
    int periods = ordering.periods();
    boolean[] inPrefix = new boolean[periods + 1];
    for (int position = 0; position < length; position++) {
      inPrefix[ordering.at(position)] = true;
    }
    double[] normal = new double[periods];
    Arrays.setAll(normal, t -> (inPrefix[t] ? 1 : 0) - (inPrefix[periods] ? 1 : 0));
    return new HalfSpace(normal, dot(normal, pointsKw.get(index)));
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int t = 0; t < one.length; t++) {
      sum += one[t] * other[t];
    }
    return sum;
  }
}
