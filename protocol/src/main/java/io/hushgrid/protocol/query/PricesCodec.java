package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Prices. The answer is a survey, if one is asked for, and the smoothed schedule. Then come its
 * {@link Amounts}, T entries of drift, and its {@link Curvature}.
 */
public final class PricesCodec extends QuestionCodec {
  /** The highest price of a kW in one period that a question may name. */
  public static final double MAX_PRICE = 0x1p28;

  /** The least smoothing. An agent's arithmetic could not follow a finer one. */
  public static final double LEAST_SMOOTHING = 0x1p-60;

  private static final int AMOUNTS = 3 * Money.ENTRIES;

  private final Prices question;
  private final Optional<SurveyCodec> survey;

  /**
   * The money in an answer to prices.
   *
   * @param ownCost That of the schedule.
   * @param lowerBound What the own cost plus prices times kW never goes below.
   * @param smoothed The smoothed minimum.
   */
  public record Amounts(double ownCost, double lowerBound, double smoothed) {}

  /**
   * The codec of these prices.
   *
   * @throws Rejection if they break a bound
   */
  public PricesCodec(Prices question, int periods) {
    super(periods, NEWTON);
    checkPrices(question.at(), periods);
    bounded(Math.abs(question.curvatureBits()) <= 128, "the curvature's unit is out of range");
    CurvatureBasis basis = question.basis();
    bounded(
        basis == null || PeriodForest.isSound(basis, periods),
        "the curvature's basis is no forest over the periods, or a scale is out of range");
    this.question = question;
    survey =
        question.survey()
            ? Optional.of(
                new SurveyCodec(
                    new Survey(
                        false,
                        Ordering.pack(List.of(Ordering.earliest(periods))),
                        true,
                        question.standing()),
                    periods))
            : Optional.empty();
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

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.prices(this);
  }

  @Override
  public int points() {
    return 1;
  }

  @Override
  public Optional<SurveyCodec> survey() {
    return survey;
  }

  @Override
  public int head() {
    return survey.map(SurveyCodec::length).orElse(0);
  }

  @Override
  int tail() {
    return AMOUNTS + periods() + Curvature.length(periods(), question.basis() != null);
  }

  /** What is asked. */
  public Prices question() {
    return question;
  }

  /**
   * Adds what follows the schedule, but for the curvature. The derivatives only steer, so one that
   * is out of range or no number does no harm.
   *
   * @param driftKw the smoothing times the schedule's derivative in the smoothing
   */
  public void add(long[] answer, FixedPoint unit, Amounts amounts, double[] driftKw) {
    int at = tailStart();
    Money.add(answer, at, amounts.ownCost);
    Money.add(answer, at + Money.ENTRIES, amounts.lowerBound);
    Money.add(answer, at + 2 * Money.ENTRIES, amounts.smoothed);
    for (int t = 0; t < periods(); t++) {
      answer[at + AMOUNTS + t] += Math.round(Math.scalb(driftKw[t], unit.fractionBits()));
    }
  }

  /** The money in a total. */
  public Amounts amounts(long[] total) {
    int at = tailStart();
    return new Amounts(
        Money.get(total, at),
        Money.get(total, at + Money.ENTRIES),
        Money.get(total, at + 2 * Money.ENTRIES));
  }

  /** The drift in a total. */
  public double[] driftKw(long[] total, FixedPoint unit) {
    return unit.kw(total, tailStart() + AMOUNTS, periods());
  }

  /** Where the curvature begins. */
  public int curvatureStart() {
    return tailStart() + AMOUNTS + periods();
  }
}
