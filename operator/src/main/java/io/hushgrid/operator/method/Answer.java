package io.hushgrid.operator.method;

import io.hushgrid.operator.master.PrefixCuts;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A question and the cohort's total for it.
 *
 * @param round The round that asked it.
 * @param question The question.
 * @param entries The sum of the members' answers.
 * @param unit The cohort's fixed point.
 * @param periods The number of periods, T.
 */
public record Answer(int round, Question question, long[] entries, FixedPoint unit, int periods) {
  /** The orderings that it asked for, if any. */
  public List<Ordering> orderings() {
    if (question instanceof Survey survey) {
      return Ordering.unpack(survey.orderings(), periods);
    }
    return question instanceof ExtremePoints points
        ? Ordering.unpack(points.orderings(), periods)
        : List.of();
  }

  /**
   * The directions that it asked along, if any. A general device follows an ordering's direction.
   */
  public List<Direction> directions() {
    if (question instanceof FarthestPoints points) {
      return Direction.unpack(points.directions(), periods);
    }
    if (question instanceof SupportValue support) {
      return Direction.unpack(support.direction(), periods);
    }
    return orderings().stream().map(Ordering::direction).toList();
  }

  /** How many points it holds. */
  public int points() {
    if (question instanceof Survey survey) {
      return Ordering.count(survey.orderings(), periods);
    }
    return question instanceof SubsetTotal || question instanceof SupportValue
        ? 0
        : entries.length
            / (question instanceof ExtremePoints || question instanceof Confirmation
                ? periods
                : periods + 1);
  }

  /** One of its points, in units. */
  public long[] point(int index) {
    int from =
        question instanceof Survey
            ? new SurveyLayout(periods).point(index)
            : index * (question instanceof FarthestPoints ? periods + 1 : periods);
    return Arrays.copyOfRange(entries, from, from + periods);
  }

  /** One of its points, in kW. */
  public double[] pointKw(int index) {
    return unit.kw(point(index), 0, periods);
  }

  /** The cuts of each ordering. They hold only if the survey counted no general device. */
  public List<PrefixCuts> prefixCuts() {
    List<Ordering> orderings = orderings();
    return IntStream.range(0, orderings.size())
        .mapToObj(i -> new PrefixCuts(round, i, orderings.get(i), pointKw(i)))
        .toList();
  }

  /** The cuts whose support value it holds outright. They hold for any fleet. */
  public List<Cut> supportCuts() {
    if (question instanceof SubsetTotal subset) {
      double[] normal = new double[periods];
      for (int period : subset.periods()) {
        normal[period] = 1;
      }
      return List.of(new Cut(round, 0, 0, normal, unit.kw(entries[0])));
    }
    if (!(question instanceof FarthestPoints || question instanceof SupportValue)) {
      return List.of();
    }
    List<Direction> directions = directions();
    int stride = entries.length / directions.size();
    return IntStream.range(0, directions.size())
        .mapToObj(
            i ->
                new Cut(
                    round,
                    i,
                    0,
                    directions.get(i).toArray(),
                    unit.kw(entries[(i + 1) * stride - 1])))
        .toList();
  }
}
