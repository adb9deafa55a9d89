package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Drawn;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Windows;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A question that keeps to its public bounds, unpacked: which methods may ask it, how long its
 * answer is, and how that answer is written and read. Agents write by it, the aggregator takes its
 * length, and the operator and the audit read sums by it.
 *
 * <p>An answer is a head, then for each ordering or direction its point and its support value, if
 * the question asks for them, and then a tail. Counts are plain integers, amounts are {@link
 * Money}, and the rest is in the cohort's {@link FixedPoint}.
 */
public abstract sealed class QuestionCodec
    permits SurveyCodec,
        PointsCodec,
        SupportCodec,
        ProjectionCodec,
        PricesCodec,
        WindowsCodec,
        CandidatesCodec,
        DrawnCodec,
        ConfirmationCodec {
  /** The most orderings or directions in one query. */
  public static final int MAX_BATCH = 256;

  static final Set<Method> CHAIN = Set.of(Method.CHAIN, Method.AUTO);
  static final Set<Method> NEWTON = Set.of(Method.NEWTON, Method.AUTO);
  static final Set<Method> PAPER = Set.of(Method.APM, Method.APM_POLYHEDRAL);

  private final int periods;
  private final Set<Method> methods;

  QuestionCodec(int periods, Set<Method> methods) {
    this.periods = periods;
    this.methods = methods;
  }

  /**
   * The codec of a question.
   *
   * @throws Rejection if it breaks a bound
   */
  public static QuestionCodec of(Question question, int periods) {
    return question.match(new Codecs(periods));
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

  /** Calls the case for this kind. Whoever answers or reads every question does so through it. */
  public abstract <R> R match(Cases<R> cases);

  /** The methods that may ask it. */
  public Set<Method> methods() {
    return methods;
  }

  /** Whether it shows which method auto has chosen. The survey comes before that choice. */
  public boolean showsMethod() {
    return true;
  }

  /** The method that auto has chosen, if only one of its two asks this. */
  public Optional<Method> chosenMethod() {
    return showsMethod() && (methods.equals(CHAIN) || methods.equals(NEWTON))
        ? methods.stream().filter(method -> method != Method.AUTO).findAny()
        : Optional.empty();
  }

  /** The survey that its answer is, or begins with. */
  public Optional<SurveyCodec> survey() {
    return Optional.empty();
  }

  /** The number of periods, T. */
  public int periods() {
    return periods;
  }

  /** The orderings that it asks about. */
  public List<Ordering> orderings() {
    return List.of();
  }

  /** The directions that it asks about, if it has no orderings. */
  public List<Direction> directions() {
    return List.of();
  }

  /** How many entries stand before the first point. */
  public int head() {
    return 0;
  }

  /** How many points the answer holds, of T entries each. */
  public abstract int points();

  /** How many of the points, from the first, are totals of the whole cohort. */
  public int totals() {
    return points();
  }

  /** How many support values the answer holds: one for each direction. */
  public int values() {
    return directions().size();
  }

  int tail() {
    return 0;
  }

  /** Where a point begins. */
  public int point(int index) {
    return head() + index * ((points() > 0 ? periods : 0) + (values() > 0 ? 1 : 0));
  }

  /** Where a support value stands. */
  public int value(int index) {
    return point(index + 1) - 1;
  }

  /** Where the tail begins. */
  public int tailStart() {
    return head() + points() * periods + values();
  }

  /** The number of 64-bit entries in an answer. */
  public int length() {
    return tailStart() + tail();
  }

  /** One point of a total, in kW. */
  public double[] pointKw(long[] total, FixedPoint unit, int index) {
    return unit.kw(total, point(index), periods);
  }

  static <T> List<T> batch(List<T> items, int most) {
    checkBatch(items.size(), most);
    return items;
  }

  static void checkBatch(int count, int most) {
    bounded(count >= 1 && count <= most, "it must hold 1 to " + most + " orderings or directions");
  }

  static void bounded(boolean holds, String detail) {
    Rejection.require(holds, Reason.QUERY_OUT_OF_BOUNDS, detail);
  }

  /**
   * What to make of each kind.
   *
   * @param <R> The result.
   */
  public interface Cases<R> {
    R survey(SurveyCodec codec);

    R points(PointsCodec codec);

    R support(SupportCodec codec);

    R projection(ProjectionCodec codec);

    R prices(PricesCodec codec);

    R windows(WindowsCodec codec);

    R candidates(CandidatesCodec codec);

    R drawn(DrawnCodec codec);

    R confirmation(ConfirmationCodec codec);
  }

  private record Codecs(int periods) implements Question.Cases<QuestionCodec> {
    @Override
    public QuestionCodec survey(Survey question) {
      return new SurveyCodec(question, periods);
    }

    @Override
    public QuestionCodec extremePoints(ExtremePoints question) {
      return new PointsCodec(question, periods);
    }

    @Override
    public QuestionCodec farthestPoints(FarthestPoints question) {
      return SupportCodec.of(question, periods);
    }

    @Override
    public QuestionCodec subsetTotal(SubsetTotal question) {
      return SupportCodec.of(question, periods);
    }

    @Override
    public QuestionCodec supportValue(SupportValue question) {
      return SupportCodec.of(question, periods);
    }

    @Override
    public QuestionCodec projection(Projection question) {
      return new ProjectionCodec(question, periods);
    }

    @Override
    public QuestionCodec prices(Prices question) {
      return new PricesCodec(question, periods);
    }

    @Override
    public QuestionCodec windows(Windows question) {
      return new WindowsCodec(periods);
    }

    @Override
    public QuestionCodec candidates(Candidates question) {
      return new CandidatesCodec(question, periods);
    }

    @Override
    public QuestionCodec drawn(Drawn question) {
      return new DrawnCodec(periods);
    }

    @Override
    public QuestionCodec confirmation(Confirmation question) {
      return new ConfirmationCodec(question.priced(), question.bills(), periods);
    }
  }
}
