package io.hushgrid.planning.method;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Money;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.PricedLayout;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Windows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What the first round says of a cohort or of several, and what every later sum is checked against.
 *
 * @param agents How many they are.
 * @param outsideForm How many devices lack the paper's form (under apm) or a greedy (otherwise).
 * @param safeSet Whether any device answers from a safe set.
 * @param bounds The box that the total lies in.
 * @param earliest The total and its own cost if every device draws as early as it can.
 * @param unitsKw One unit of fixed point for each agent.
 * @param counts What only a priced survey says.
 */
public record FleetSurvey(
    int agents,
    long outsideForm,
    boolean safeSet,
    FleetBounds bounds,
    FleetBounds earliest,
    double unitsKw,
    FleetSurvey.Counts counts) {
  private static final long MOST_DEVICES = 1L << 32;

  /**
   * What newton needs to know.
   *
   * @param needPrices The agents that only newton serves well.
   * @param rules Those with a rule that is not convex.
   * @param inequalities Those in the agents' barriers.
   */
  public record Counts(long needPrices, long rules, long inequalities) {}

  /** The survey that asks for the earliest draw, and then for these orderings. */
  public static Survey question(Method method, int periods, List<Ordering> orderings) {
    return new Survey(
        method == Method.APM,
        Ordering.pack(
            Stream.concat(Stream.of(Ordering.earliest(periods)), orderings.stream()).toList()),
        method == Method.NEWTON || method == Method.AUTO);
  }

  /**
   * Reads the answer to a survey, or to prices that come with one.
   *
   * @throws ImpossibleTotalsException if it contradicts itself
   */
  public static FleetSurvey of(Answer answer, int agents) {
    SurveyLayout layout = new SurveyLayout(answer.periods());
    long[] entries = answer.entries();
    int tailStart = layout.point(answer.layout().points());
    // A survey that is not priced ends here, and its tail reads as zeros.
    long[] tail = Arrays.copyOfRange(entries, tailStart, tailStart + PricedLayout.OfSurvey.LENGTH);
    Counts counts =
        new Counts(
            tail[PricedLayout.OfSurvey.NEED_PRICES],
            tail[PricedLayout.OfSurvey.RULES],
            tail[PricedLayout.OfSurvey.BOUNDS]);
    require(
        LongStream.of(
                entries[SurveyLayout.OUTSIDE_FORM],
                entries[SurveyLayout.SAFE_SETS],
                counts.needPrices,
                counts.rules,
                counts.inequalities)
            .allMatch(count -> count >= 0 && count <= MOST_DEVICES),
        answer,
        "a count of devices is out of range");
    FixedPoint unit = answer.unit();
    double[] leastKw = unit.kw(entries, layout.least(0), answer.periods());
    double[] mostKw = unit.kw(entries, layout.most(0), answer.periods());
    double leastTotal = unit.kw(entries[layout.leastTotal()]);
    double mostTotal = unit.kw(entries[layout.mostTotal()]);
    double[] earliestKw = unit.kw(entries, layout.point(0), answer.periods());
    FleetSurvey survey =
        new FleetSurvey(
            agents,
            entries[SurveyLayout.OUTSIDE_FORM],
            entries[SurveyLayout.SAFE_SETS] > 0,
            new FleetBounds(
                leastKw,
                mostKw,
                leastTotal,
                mostTotal,
                Money.get(tail, PricedLayout.OfSurvey.LEAST_COST)),
            FleetBounds.around(earliestKw, 0, Money.get(tail, PricedLayout.OfSurvey.EARLIEST_COST)),
            agents * unit.kw(1),
            counts);
    // These are the bounds as they were sent, before any that cross were put in order.
    require(
        contains(leastKw, mostKw, leastTotal, mostTotal, earliestKw, survey.roundingKw()),
        answer,
        "a point lies outside the fleet's own bounds");
    survey.check(answer, false);
    return survey;
  }

  /** The survey of all the nodes together. */
  public static FleetSurvey sum(Map<Integer, FleetSurvey> byNode) {
    return byNode.values().stream().reduce(FleetSurvey::plus).orElseThrow();
  }

  /** The survey of two fleets together. */
  public FleetSurvey plus(FleetSurvey other) {
    return new FleetSurvey(
        agents + other.agents,
        outsideForm + other.outsideForm,
        safeSet || other.safeSet,
        bounds.plus(other.bounds),
        earliest.plus(other.earliest),
        unitsKw + other.unitsKw,
        new Counts(
            counts.needPrices + other.counts.needPrices,
            counts.rules + other.counts.rules,
            counts.inequalities + other.counts.inequalities));
  }

  /** The bounds at each node. */
  public static NodeFleets fleets(
      Map<Integer, FleetSurvey> byNode, Function<FleetSurvey, FleetBounds> which) {
    return new NodeFleets(
        byNode.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, node -> which.apply(node.getValue()))),
        true);
  }

  /**
   * Checks a sum against the fleet's bounds.
   *
   * @param committed whether a wave stands, under which a target may have given way
   * @throws ImpossibleTotalsException if no fleet within them could give it
   */
  public void check(Answer answer, boolean committed) {
    double slackKw = roundingKw() + (committed ? bounds.peakKw() : 0);
    for (int i = 0; i < answer.layout().points(); i++) {
      require(
          contains(
              bounds.leastKw(),
              bounds.mostKw(),
              bounds.leastTotal(),
              bounds.mostTotal(),
              answer.pointKw(i),
              slackKw),
          answer,
          "a point lies outside the fleet's own bounds");
    }
    String falseSupport = "a support value lies outside the fleet's own bounds";
    for (Cut cut : answer.supportCuts()) {
      double[] corner = new double[cut.normal().length];
      Arrays.setAll(corner, t -> cut.normal()[t] > 0 ? bounds.mostKw()[t] : bounds.leastKw()[t]);
      require(
          within(
              0,
              CutPool.excess(cut, earliest.mostKw()),
              CutPool.excess(cut, corner),
              slackKw * corner.length),
          answer,
          falseSupport);
    }
    if (answer.question() instanceof Prices prices) {
      double bound = answer.money(PricedLayout.OfPrices.LOWER_BOUND);
      require(
          bound
                  <= worth(
                      prices.at(), answer.pointKw(0), answer.money(PricedLayout.OfPrices.OWN_COST))
              && (committed
                  || bound <= worth(prices.at(), earliest.mostKw(), earliest.leastCost())),
          answer,
          "a bound on the cost lies above one of the fleet's own points");
    } else if (answer.question() instanceof Windows) {
      require(
          IntStream.range(0, answer.periods()).allMatch(last -> allowsEarliest(answer, last)),
          answer,
          falseSupport);
    } else if (answer.question() instanceof Projection) {
      require(
          within((double) answer.entries()[answer.periods()], 0, agents, 0),
          answer,
          "more agents moved than there are");
    }
  }

  /** What a point costs at some prices, rounded up. */
  private double worth(PricePoint at, double[] kw, double ownCost) {
    double cost = (at.ownCosts() ? ownCost : 0) + 1e-6 * (agents + Math.abs(ownCost));
    for (int t = 0; t < kw.length; t++) {
      cost += at.prices()[t] * kw[t] + Math.abs(at.prices()[t]) * roundingKw();
    }
    return cost;
  }

  private boolean allowsEarliest(Answer windows, int last) {
    double sum = 0;
    double slackKw = roundingKw() * windows.periods();
    for (int first = last; first >= 0; first--) {
      sum += earliest.mostKw()[first];
      int at = PricedLayout.window(first, last);
      if (!within(
          sum,
          -windows.unit().kw(windows.entries()[at + 1]),
          windows.unit().kw(windows.entries()[at]),
          slackKw)) {
        return false;
      }
    }
    return true;
  }

  /** How far rounding and the solvers' tolerances can move one entry of a sum. */
  public double roundingKw() {
    return 1e-6 * Math.max(1, bounds.peakKw()) + 4 * unitsKw;
  }

  private static boolean contains(
      double[] leastKw,
      double[] mostKw,
      double leastTotal,
      double mostTotal,
      double[] kw,
      double slackKw) {
    return IntStream.range(0, kw.length)
            .allMatch(t -> within(kw[t], leastKw[t], mostKw[t], slackKw))
        && within(Arrays.stream(kw).sum(), leastTotal, mostTotal, slackKw * kw.length);
  }

  private static boolean within(double value, double least, double most, double slack) {
    return value >= least - slack && value <= most + slack;
  }

  private static void require(boolean holds, Answer answer, String detail) {
    if (!holds) {
      throw new ImpossibleTotalsException(answer.round(), detail);
    }
  }
}
