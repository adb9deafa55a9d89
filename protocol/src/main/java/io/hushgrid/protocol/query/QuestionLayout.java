package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Windows;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * A question that keeps to its public bounds, unpacked, and where each part of its answer stands.
 * Agents write their answers by it, and the operator and the audit read sums by it.
 *
 * <p>An answer is a head, then for each ordering or direction its point and its support value, if
 * the question asks for them, and then a tail.
 *
 * @param methods The methods that may ask it.
 * @param periods The number of periods, T.
 * @param orderings The orderings that it asks about.
 * @param directions The directions that it asks about, if it has no orderings.
 * @param head The entries before the first point: see {@link SurveyLayout}.
 * @param points How many points the answer holds, of T entries each.
 * @param values How many support values it holds.
 * @param tail The entries at the end: a projection's count of agents that moved, or see {@link
 *     PricedLayout}.
 */
public record QuestionLayout(
    Set<Method> methods,
    int periods,
    List<Ordering> orderings,
    List<Direction> directions,
    int head,
    int points,
    int values,
    int tail) {
  /** The most orderings or directions in one query. */
  public static final int MAX_BATCH = 256;

  /** The highest price of a kW in one period that a question may name. */
  public static final double MAX_PRICE = 0x1p28;

  static final Set<Method> CHAIN = Set.of(Method.CHAIN, Method.AUTO);
  static final Set<Method> NEWTON = Set.of(Method.NEWTON, Method.AUTO);

  /** The least smoothing. An agent's arithmetic could not follow a finer one. */
  public static final double LEAST_SMOOTHING = 0x1p-60;

  private static final double MAX_SHIFT_KW = 4 * FixedPoint.MAX_AGENT_SIZE_KW;

  /**
   * The layout of a question.
   *
   * @throws Rejection if it breaks a bound
   */
  public static QuestionLayout of(Question question, int periods) {
    return question.match(new Layouts(periods));
  }

  /**
   * Checks a question against its bounds and the run's method.
   *
   * @throws Rejection if it breaks either
   */
  public static void check(Question question, Method method, int periods) {
    Rejection.require(
        of(question, periods).methods.contains(method),
        Reason.METHOD_NOT_ALLOWED,
        "the question is not one of the run's method");
  }

  /** The number of 64-bit entries in an answer. */
  public int length() {
    return head + points * periods + values + tail;
  }

  /** Where a point begins. */
  public int point(int index) {
    return head + index * ((points > 0 ? periods : 0) + (values > 0 ? 1 : 0));
  }

  /** Where a support value stands. */
  public int value(int index) {
    return point(index + 1) - 1;
  }

  /** Where the tail begins. */
  public int tailStart() {
    return length() - tail;
  }

  /** The survey whose answer stands before that of prices, when they ask for one. */
  public static Survey surveyWithPrices(int periods) {
    return new Survey(false, Ordering.pack(List.of(Ordering.earliest(periods))), true);
  }

  /**
   * Checks prices and their smoothing.
   *
   * @throws Rejection if they are out of range
   */
  public static void checkPrices(PricePoint at, int periods) {
    bounded(
        at.prices().length == periods
            && Arrays.stream(at.prices()).allMatch(price -> Math.abs(price) <= MAX_PRICE)
            && at.smoothing() >= LEAST_SMOOTHING
            && at.smoothing() <= MAX_PRICE
            && at.preference() >= 0
            && at.preference() <= MAX_PRICE,
        "prices or their smoothing are out of range");
    Anchor anchor = at.anchor();
    if (anchor != null) {
      checkPrices(at.unanchored(), periods);
      bounded(
          anchor.stiffness() >= 0 && anchor.stiffness() <= MAX_PRICE,
          "the stiffness is out of range");
    }
  }

  static void checkBatch(int count, int most) {
    bounded(count >= 1 && count <= most, "it must hold 1 to " + most + " orderings or directions");
  }

  private static void bounded(boolean holds, String detail) {
    Rejection.require(holds, Reason.QUERY_OUT_OF_BOUNDS, detail);
  }

  private record Layouts(int periods) implements Question.Cases<QuestionLayout> {
    @Override
    public QuestionLayout survey(Survey question) {
      Set<Method> methods;
      if (question.priced()) {
        methods = question.stated() ? Set.of() : Set.of(Method.NEWTON, Method.AUTO);
      } else {
        methods =
            question.stated() ? Set.of(Method.APM) : Set.of(Method.CHAIN, Method.APM_POLYHEDRAL);
      }
      return ofOrderings(
          methods,
          question.orderings(),
          new SurveyLayout(periods).point(0),
          question.priced() ? PricedLayout.OfSurvey.LENGTH : 0);
    }

    @Override
    public QuestionLayout prices(Prices question) {
      checkPrices(question.at(), periods);
      bounded(Math.abs(question.curvatureBits()) <= 128, "the curvature's unit is out of range");
      CurvatureBasis basis = question.basis();
      bounded(
          basis == null || PeriodForest.isSound(basis, periods),
          "the curvature's basis is no forest over the periods, or a scale is out of range");
      int head = question.survey() ? of(surveyWithPrices(periods), periods).length() : 0;
      return new QuestionLayout(
          NEWTON,
          periods,
          List.of(),
          List.of(),
          head,
          1,
          0,
          PricedLayout.OfPrices.length(periods, basis != null));
    }

    @Override
    public QuestionLayout windows(Windows question) {
      return new QuestionLayout(
          NEWTON, periods, List.of(), List.of(), 0, 0, 0, PricedLayout.window(0, periods));
    }

    @Override
    public QuestionLayout extremePoints(ExtremePoints question) {
      return ofOrderings(CHAIN, question.orderings(), 0, 0);
    }

    @Override
    public QuestionLayout farthestPoints(FarthestPoints question) {
      List<Direction> directions = Direction.unpack(question.directions(), periods);
      checkBatch(directions.size(), MAX_BATCH);
      return new QuestionLayout(
          CHAIN, periods, List.of(), directions, 0, directions.size(), directions.size(), 0);
    }

    @Override
    public QuestionLayout projection(Projection question) {
      bounded(
          question.shiftKw().length == periods
              && Arrays.stream(question.shiftKw()).allMatch(kw -> Math.abs(kw) <= MAX_SHIFT_KW)
              && question.epsCvg() > 0,
          "a projection's shift or tolerance is out of range");
      return ofOnePoint(Set.of(Method.APM, Method.APM_POLYHEDRAL), 1);
    }

    @Override
    public QuestionLayout subsetTotal(SubsetTotal question) {
      double[] indicator = new double[periods];
      int before = -1;
      for (int period : question.periods()) {
        bounded(
            period > before && period < periods,
            "a subset's periods do not ascend within the horizon");
        indicator[period] = 1;
        before = period;
      }
      return ofOneValue(Method.APM, List.of(Direction.along(indicator)));
    }

    @Override
    public QuestionLayout supportValue(SupportValue question) {
      return ofOneValue(Method.APM_POLYHEDRAL, Direction.unpack(question.direction(), periods));
    }

    @Override
    public QuestionLayout confirmation(Confirmation question) {
      return question.priced()
          ? ofOnePoint(NEWTON, PricedLayout.OfConfirmation.LENGTH)
          : ofOnePoint(EnumSet.complementOf(EnumSet.of(Method.NEWTON)), 0);
    }

    private QuestionLayout ofOrderings(Set<Method> methods, Bytes packed, int head, int tail) {
      List<Ordering> orderings = Ordering.unpack(packed, periods);
      checkBatch(orderings.size(), MAX_BATCH);
      return new QuestionLayout(
          methods, periods, orderings, List.of(), head, orderings.size(), 0, tail);
    }

    private QuestionLayout ofOnePoint(Set<Method> methods, int tail) {
      return new QuestionLayout(methods, periods, List.of(), List.of(), 0, 1, 0, tail);
    }

    private QuestionLayout ofOneValue(Method method, List<Direction> directions) {
      checkBatch(directions.size(), 1);
      return new QuestionLayout(Set.of(method), periods, List.of(), directions, 0, 0, 1, 0);
    }
  }
}
