package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.Questions;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.DirectionMix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.List;

/**
 * A question, unpacked once and shared by every agent of a process. It is immutable. The caller has
 * checked the question with {@link Questions}.
 */
public final class Ask {
  /** What is to be worked out. */
  enum Kind {
    SURVEY,
    STATED_SURVEY,
    POINTS,
    POINTS_AND_VALUES,
    VALUE,
    PROJECTION,
    MIX,
    ITERATE
  }

  final Kind kind;
  final int periods;
  final int length;
  final List<Probe> probes;

  /** A mix's weights, or a projection's shift. */
  final double[] numbers;

  final double epsCvg;

  private Ask(
      Kind kind, int periods, int length, List<Probe> probes, double[] numbers, double epsCvg) {
    this.kind = kind;
    this.periods = periods;
    this.length = length;
    this.probes = probes;
    this.numbers = numbers;
    this.epsCvg = epsCvg;
  }

  /** Unpacks any question but a confirmation, which is asked through its settlement. */
  public static Ask of(Question question, int periods) {
    int length = Questions.answerLength(question, periods);
    Kind kind = Kind.VALUE;
    List<Probe> probes;
    if (question instanceof Projection step) {
      return new Ask(Kind.PROJECTION, periods, length, List.of(), step.shiftKw(), step.epsCvg());
    } else if (question instanceof Survey survey) {
      kind = survey.stated() ? Kind.STATED_SURVEY : Kind.SURVEY;
      probes = orderings(survey.orderings(), periods);
    } else if (question instanceof ExtremePoints points) {
      kind = Kind.POINTS;
      probes = orderings(points.orderings(), periods);
    } else if (question instanceof FarthestPoints points) {
      kind = Kind.POINTS_AND_VALUES;
      probes = directions(points.directions(), periods);
    } else if (question instanceof SupportValue support) {
      probes = directions(support.direction(), periods);
    } else if (question instanceof SubsetTotal subset) {
      double[] indicator = new double[periods];
      Arrays.stream(subset.periods()).forEach(t -> indicator[t] = 1);
      probes = List.of(new Probe(Direction.along(indicator)));
    } else {
      throw new IllegalArgumentException(
          "a confirmation is asked through its settlement's disaggregation");
    }
    return new Ask(kind, periods, length, probes, new double[0], 0);
  }

  /** Unpacks a settlement. Its answer is the one that a confirmation calls for. */
  public static Ask of(Disaggregation disaggregation, int periods) {
    if (disaggregation instanceof OrderingMix mix) {
      return mix(orderings(mix.orderings(), periods), mix.weights(), periods);
    }
    if (disaggregation instanceof DirectionMix mix) {
      return mix(directions(mix.directions(), periods), mix.weights(), periods);
    }
    return new Ask(Kind.ITERATE, periods, periods, List.of(), new double[0], 0);
  }

  static Ask earliest(int periods) {
    return mix(
        List.of(new Probe(Ordering.earliest(periods))),
        new long[] {Questions.WHOLE_WEIGHT},
        periods);
  }

  /** How many points each device works out for it, counting any other question as one. */
  public int points() {
    return Math.max(1, probes.size());
  }

  private static Ask mix(List<Probe> probes, long[] weights, int periods) {
    double[] shares =
        Arrays.stream(weights)
            .mapToDouble(weight -> (double) weight / (double) Questions.WHOLE_WEIGHT)
            .toArray();
    return new Ask(Kind.MIX, periods, periods, probes, shares, 0);
  }

  private static List<Probe> orderings(Bytes packed, int periods) {
    return Ordering.unpack(packed, periods).stream().map(Probe::new).toList();
  }

  private static List<Probe> directions(Bytes packed, int periods) {
    return Direction.unpack(packed, periods).stream().map(Probe::new).toList();
  }
}
