package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Survey;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A survey. Its head is two counts of devices, the least and the most power in each period, and the
 * least and the most total, which is kW summed over periods. One point for each ordering follows,
 * and then, if they are asked for, what newton needs to know and the total that was last confirmed.
 */
public final class SurveyCodec extends QuestionCodec {
  private static final int OUTSIDE_FORM = 0;
  private static final int SAFE_SETS = 1;
  private static final int LEAST = 2;
  private static final int PRICED_COUNTS = 3;
  private static final int PRICED_LENGTH = PRICED_COUNTS + 2 * Money.ENTRIES;

  private final Survey question;
  private final List<Ordering> orderings;

  /**
   * What a priced survey adds. For any other, all of it reads as 0.
   *
   * @param needPrices The count of agents with losses, costs of their own, a fuse or a rule.
   * @param rules The count of agents with a rule that is not convex.
   * @param inequalities The count of inequalities in the agents' barriers.
   * @param leastCost What the agents' own cost never goes below.
   * @param earliestCost The own cost of the first point.
   */
  public record ForNewton(
      long needPrices, long rules, long inequalities, double leastCost, double earliestCost) {}

  /**
   * A total as it was sent. Rounding can leave a least above its most.
   *
   * @param outsideForm The count of devices that lack the paper's form (a stated survey) or a
   *     greedy (any other).
   * @param safeSets The count of batteries that answer from a safe set.
   * @param earliestKw The first point.
   * @param standingKw The totals that were last confirmed; zeros if they were not asked for.
   */
  public record Reading(
      long outsideForm,
      long safeSets,
      double[] leastKw,
      double[] mostKw,
      double leastTotal,
      double mostTotal,
      double[] earliestKw,
      ForNewton forNewton,
      double[] standingKw) {}

  SurveyCodec(Survey question, int periods) {
    super(periods, methodsOf(question));
    this.question = question;
    orderings = batch(Ordering.unpack(question.orderings(), periods), MAX_BATCH);
  }

  private static Set<Method> methodsOf(Survey question) {
    if (question.priced()) {
      return question.stated() ? Set.of() : NEWTON;
    }
    return question.stated() ? Set.of(Method.APM) : Set.of(Method.CHAIN, Method.APM_POLYHEDRAL);
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.survey(this);
  }

  @Override
  public int points() {
    return orderings.size();
  }

  @Override
  public boolean showsMethod() {
    return false;
  }

  @Override
  public Optional<SurveyCodec> survey() {
    return Optional.of(this);
  }

  @Override
  public List<Ordering> orderings() {
    return orderings;
  }

  @Override
  public int head() {
    return LEAST + 2 * periods() + 2;
  }

  @Override
  int tail() {
    return (question.priced() ? PRICED_LENGTH : 0) + (question.standing() ? periods() : 0);
  }

  /** What is asked. */
  public Survey question() {
    return question;
  }

  /** Adds to the counts of devices. */
  public void addCounts(long[] answer, long outsideForm, long safeSets) {
    answer[OUTSIDE_FORM] += outsideForm;
    answer[SAFE_SETS] += safeSets;
  }

  /** Adds a device's least and most power in a period, in units. */
  public void addPower(long[] answer, int period, long least, long most) {
    answer[LEAST + period] += least;
    answer[LEAST + periods() + period] += most;
  }

  /** Adds a device's least and most total, in units. */
  public void addTotal(long[] answer, long least, long most) {
    answer[head() - 2] += least;
    answer[head() - 1] += most;
  }

  /** Adds to the tail of a priced survey. */
  public void add(long[] answer, ForNewton figures) {
    int at = tailStart();
    answer[at] += figures.needPrices;
    answer[at + 1] += figures.rules;
    answer[at + 2] += figures.inequalities;
    Money.add(answer, at + PRICED_COUNTS, figures.leastCost);
    Money.add(answer, at + PRICED_COUNTS + Money.ENTRIES, figures.earliestCost);
  }

  /** Adds the total that a member last confirmed, if that is asked for. */
  public void addStanding(long[] answer, FixedPoint unit, double[] kw) {
    for (int t = 0; question.standing() && t < kw.length; t++) {
      answer[length() - periods() + t] += unit.nearest(kw[t]);
    }
  }

  /** Reads a total that is, or begins with, this survey. */
  public Reading read(long[] total, FixedPoint unit) {
    int at = tailStart();
    return new Reading(
        total[OUTSIDE_FORM],
        total[SAFE_SETS],
        unit.kw(total, LEAST, periods()),
        unit.kw(total, LEAST + periods(), periods()),
        unit.kw(total[head() - 2]),
        unit.kw(total[head() - 1]),
        pointKw(total, unit, 0),
        question.priced()
            ? new ForNewton(
                total[at],
                total[at + 1],
                total[at + 2],
                Money.get(total, at + PRICED_COUNTS),
                Money.get(total, at + PRICED_COUNTS + Money.ENTRIES))
            : new ForNewton(0, 0, 0, 0, 0),
        question.standing()
            ? unit.kw(total, length() - periods(), periods())
            : new double[periods()]);
  }
}
