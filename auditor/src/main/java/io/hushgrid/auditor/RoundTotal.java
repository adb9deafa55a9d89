package io.hushgrid.auditor;

import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
    List<double[]> points = new ArrayList<>();
    List<Ordering> orderings = List.of();
    List<HalfSpace> supports = new ArrayList<>();
    long moved = 0;
    if (question instanceof Survey survey) {
      orderings = Ordering.unpack(survey.orderings(), periods);
      for (int i = 0; i < orderings.size(); i++) {
        points.add(unit.kw(entries, new SurveyLayout(periods).point(i), periods));
      }
    } else if (question instanceof ExtremePoints extreme) {
      orderings = Ordering.unpack(extreme.orderings(), periods);
      for (int i = 0; i < orderings.size(); i++) {
        points.add(unit.kw(entries, i * periods, periods));
      }
    } else if (question instanceof FarthestPoints farthest) {
      int from = 0;
      for (Direction direction : Direction.unpack(farthest.directions(), periods)) {
        points.add(unit.kw(entries, from, periods));
        supports.add(new HalfSpace(direction.toArray(), unit.kw(entries[from + periods])));
        from += periods + 1;
      }
    } else if (question instanceof SupportValue support) {
      double[] normal = Direction.unpack(support.direction(), periods).get(0).toArray();
      supports.add(new HalfSpace(normal, unit.kw(entries[0])));
    } else if (question instanceof SubsetTotal subset) {
      double[] normal = new double[periods];
      Arrays.stream(subset.periods()).forEach(period -> normal[period] = 1);
      supports.add(new HalfSpace(normal, unit.kw(entries[0])));
    } else if (question instanceof Projection) {
      points.add(unit.kw(entries, 0, periods));
      moved = entries[periods];
    } else if (question instanceof Confirmation) {
      points.add(unit.kw(entries, 0, periods));
    } else {
      throw new Flaw("the audit cannot read the answer to its question");
    }
    return new RoundTotal(points, orderings, supports, moved);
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
