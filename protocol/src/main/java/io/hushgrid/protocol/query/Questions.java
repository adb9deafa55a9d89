package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.DirectionMix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The public bounds of questions and settlements, and the length of each answer. */
public final class Questions {
  /** The most orderings or directions in one query. */
  public static final int MAX_BATCH = 256;

  /** The most orderings or directions in a settlement. */
  public static final int MAX_MIX = 2048;

  /** What the weights of a mix add up to. */
  public static final long WHOLE_WEIGHT = 1L << 40;

  /** The largest shift that a projection may ask for. */
  public static final double MAX_SHIFT_KW = 4 * FixedPoint.MAX_AGENT_SIZE_KW;

  private Questions() {}

  /**
   * The number of 64-bit entries in an answer.
   *
   * @throws Rejection if the question does not fit the horizon
   */
  public static int answerLength(Question question, int periods) {
    if (question instanceof Survey survey) {
      return new SurveyLayout(periods).point(Ordering.count(survey.orderings(), periods));
    }
    if (question instanceof ExtremePoints points) {
      return Ordering.count(points.orderings(), periods) * periods;
    }
    if (question instanceof FarthestPoints points) {
      return Direction.count(points.directions(), periods) * (periods + 1);
    }
    if (question instanceof Projection) {
      return periods + 1;
    }
    return question instanceof Confirmation ? periods : 1;
  }

  /**
   * Checks a question against its public bounds and the run's method.
   *
   * @throws Rejection if it breaks either
   */
  public static void check(Question question, Method method, int periods) {
    Rejection.require(
        belongs(question, method),
        Reason.METHOD_NOT_ALLOWED,
        "the question is not one of the run's method");
    if (question instanceof Survey survey) {
      checkBatch(Ordering.unpack(survey.orderings(), periods).size(), MAX_BATCH);
    } else if (question instanceof ExtremePoints points) {
      checkBatch(Ordering.unpack(points.orderings(), periods).size(), MAX_BATCH);
    } else if (question instanceof FarthestPoints points) {
      checkBatch(Direction.unpack(points.directions(), periods).size(), MAX_BATCH);
    } else if (question instanceof SupportValue support) {
      checkBatch(Direction.unpack(support.direction(), periods).size(), 1);
    } else if (question instanceof Projection step) {
      bounded(
          step.shiftKw().length == periods
              && Arrays.stream(step.shiftKw()).allMatch(kw -> Math.abs(kw) <= MAX_SHIFT_KW)
              && step.epsCvg() > 0,
          "a projection's shift or tolerance is out of range");
    } else if (question instanceof SubsetTotal subset) {
      int[] chosen = subset.periods();
      bounded(
          IntStream.range(0, chosen.length)
              .allMatch(i -> chosen[i] > (i == 0 ? -1 : chosen[i - 1]) && chosen[i] < periods),
          "a subset's periods do not ascend within the horizon");
    }
  }

  /**
   * Checks that a settlement is of the run's method, and that a mix is a convex one.
   *
   * @throws Rejection if not
   */
  public static void check(Disaggregation disaggregation, Method method, int periods) {
    Rejection.require(
        (disaggregation instanceof LastIterate) == (method != Method.CHAIN),
        Reason.METHOD_NOT_ALLOWED,
        "the settlement is not one of the run's method");
    if (disaggregation instanceof OrderingMix mix) {
      checkWeights(mix.weights(), Ordering.unpack(mix.orderings(), periods).size());
    } else if (disaggregation instanceof DirectionMix mix) {
      checkWeights(mix.weights(), Direction.unpack(mix.directions(), periods).size());
    }
  }

  private static boolean belongs(Question question, Method method) {
    if (question instanceof Survey survey) {
      return survey.stated() == (method == Method.APM);
    }
    return question instanceof Confirmation
        || switch (method) {
          case CHAIN -> question instanceof ExtremePoints || question instanceof FarthestPoints;
          case APM -> question instanceof Projection || question instanceof SubsetTotal;
          case APM_POLYHEDRAL -> question instanceof Projection || question instanceof SupportValue;
        };
  }

  private static void checkWeights(long[] weights, int points) {
    checkBatch(points, MAX_MIX);
    Rejection.require(
        weights.length == points
            && Arrays.stream(weights).allMatch(weight -> weight > 0 && weight <= WHOLE_WEIGHT)
            && Arrays.stream(weights).sum() == WHOLE_WEIGHT,
        Reason.NOT_A_MIX,
        "the weights must be positive, one for each point, and add up to 2^40");
  }

  private static void checkBatch(int count, int most) {
    bounded(count >= 1 && count <= most, "it must hold 1 to " + most + " orderings or directions");
  }

  private static void bounded(boolean holds, String detail) {
    Rejection.require(holds, Reason.QUERY_OUT_OF_BOUNDS, detail);
  }
}
