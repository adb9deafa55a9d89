package io.hushgrid.auditor;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Money;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.PricedLayout;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Windows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a round's total says of a cohort, as the audit reads it. The operator has its own reading,
 * and the two share no arithmetic, so that a mistake in either fails the audit.
 *
 * @param pointsKw Totals that the cohort can draw.
 * @param orderings The ordering whose extreme point each of the points is, if they have one.
 * @param supports Half-spaces whose bounds the total states outright.
 * @param moved How many agents a projection moved, and 0 for other questions.
 * @param ownCost The own cost of a smoothed or a confirmed schedule.
 * @param priced What its bound from prices proves, if it has one.
 * @param windowsKw Its bounds on stretches of periods; may be empty.
 */
record RoundTotal(
    List<double[]> pointsKw,
    List<Ordering> orderings,
    List<HalfSpace> supports,
    long moved,
    double ownCost,
    Optional<HalfSpace> priced,
    double[] windowsKw) {
  /**
   * The totals {@code p} and own costs {@code c} with {@code normal · p − costWeight · c ≤ bound}.
   */
  record HalfSpace(double[] normal, double bound, double costWeight) {}

  static RoundTotal read(Question question, long[] entries, FixedPoint unit, int periods) {
    QuestionLayout layout = QuestionLayout.of(question, periods);
    int tail = layout.tailStart();
    double ownCost = 0;
    Optional<HalfSpace> priced = Optional.empty();
    if (question instanceof Prices prices) {
      ownCost = Money.get(entries, tail + PricedLayout.OfPrices.OWN_COST);
      priced =
          Optional.of(
              new HalfSpace(
                  Arrays.stream(prices.at().prices()).map(price -> 0 - price).toArray(),
                  -Money.get(entries, tail + PricedLayout.OfPrices.LOWER_BOUND),
                  prices.at().ownCosts() ? 1 : 0));
    } else if (question instanceof Confirmation confirmation && confirmation.priced()) {
      ownCost = Money.get(entries, tail + PricedLayout.OfConfirmation.OWN_COST);
    }
    return new RoundTotal(
        IntStream.range(0, layout.points())
            .mapToObj(i -> unit.kw(entries, layout.point(i), periods))
            .toList(),
        layout.orderings(),
        IntStream.range(0, layout.values())
            .mapToObj(
                i ->
                    new HalfSpace(
                        layout.directions().get(i).toArray(), unit.kw(entries[layout.value(i)]), 0))
            .toList(),
        question instanceof Projection ? entries[tail] : 0,
        ownCost,
        priced,
        unit.kw(entries, 0, question instanceof Windows ? entries.length : 0));
  }

  /** The half-space that a cut without a prefix names by its index, if this total has one. */
  Optional<HalfSpace> stated(int index, int periods) {
    if (index < supports.size()) {
      return Optional.of(supports.get(index));
    }
    if (index >= windowsKw.length) {
      return priced.filter(unused -> index == 0);
    }
    int last =
        IntStream.range(0, periods)
            .filter(t -> index < PricedLayout.window(0, t + 1))
            .findFirst()
            .orElseThrow();
    int first = (index - PricedLayout.window(0, last)) / 2;
    double sign = index % 2 == 0 ? 1 : -1;
    return Optional.of(
        new HalfSpace(
            IntStream.range(0, periods)
                .mapToDouble(t -> t >= first && t <= last ? sign : 0)
                .toArray(),
            windowsKw[index],
            0));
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
    return new HalfSpace(normal, dot(normal, pointsKw.get(index)), 0);
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int t = 0; t < one.length; t++) {
      sum += one[t] * other[t];
    }
    return sum;
  }
}
