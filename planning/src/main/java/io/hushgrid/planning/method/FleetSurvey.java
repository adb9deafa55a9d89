package io.hushgrid.planning.method;

import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.SurveyCodec.ForNewton;
import io.hushgrid.protocol.query.SurveyCodec.Reading;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What the first round says of a cohort or of several, and what every later sum is checked against.
 *
 * @param size How many they are.
 * @param outsideForm How many devices lack the paper's form (under apm) or a greedy (otherwise).
 * @param safeSet Whether any device answers from a safe set.
 * @param limits The box that the total lies in.
 * @param earliest The total and its own cost if every device draws as early as it can.
 * @param unitsKw One unit of fixed point for each agent.
 * @param counts What only a priced survey says.
 */
public record FleetSurvey(
    Headcount size,
    long outsideForm,
    boolean safeSet,
    FleetLimits limits,
    FleetLimits earliest,
    double unitsKw,
    FleetSurvey.Counts counts) {
  /** The relative error of the agents' solvers. */
  static final double TOLERANCE = 1e-6;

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
  public static Survey question(
      Method method, int periods, List<Ordering> orderings, boolean standing) {
    return new Survey(
        method == Method.APM,
        Ordering.pack(
            Stream.concat(Stream.of(Ordering.earliest(periods)), orderings.stream()).toList()),
        method == Method.NEWTON || method == Method.AUTO,
        standing);
  }

  /**
   * Reads the answer to a survey, or to prices that come with one.
   *
   * @throws ImpossibleTotalsException if it contradicts itself
   */
  public static FleetSurvey of(Answer answer, Headcount size) {
    Reading sent = answer.codec().survey().orElseThrow().read(answer.entries(), answer.unit());
    ForNewton priced = sent.forNewton();
    FleetSurvey survey =
        new FleetSurvey(
            size,
            sent.outsideForm(),
            sent.safeSets() > 0,
            new FleetLimits(
                sent.leastKw(),
                sent.mostKw(),
                sent.leastTotal(),
                sent.mostTotal(),
                priced.leastCost()),
            FleetLimits.around(sent.earliestKw(), 0, priced.earliestCost()),
            size.mostAgents() * answer.unit().kw(1),
            new Counts(priced.needPrices(), priced.rules(), priced.inequalities()));
    TotalCheck check = new TotalCheck(survey, answer, false);
    check.require(
        LongStream.of(
                sent.outsideForm(),
                sent.safeSets(),
                priced.needPrices(),
                priced.rules(),
                priced.inequalities())
            .allMatch(count -> count >= 0 && count <= MOST_DEVICES),
        "a count of devices is out of range");
    // Bounds as they were stated can lie beyond what a device reaches.
    check.require(
        answer.codec().survey().orElseThrow().question().stated()
            || survey.limits.peakKw() <= size.mostKw() + survey.roundingKw(),
        "the pools claim more power than they are certified for");

    // These are the limits as they were sent, before any that cross were put in order.
    check.requireWithin(
        sent.leastKw(), sent.mostKw(), sent.leastTotal(), sent.mostTotal(), sent.earliestKw());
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
        size.plus(other.size),
        outsideForm + other.outsideForm,
        safeSet || other.safeSet,
        limits.plus(other.limits),
        earliest.plus(other.earliest),
        unitsKw + other.unitsKw,
        new Counts(
            counts.needPrices + other.counts.needPrices,
            counts.rules + other.counts.rules,
            counts.inequalities + other.counts.inequalities));
  }

  /** The limits at each node. */
  public static NodeFleets fleets(
      Map<Integer, FleetSurvey> byNode, Function<FleetSurvey, FleetLimits> which) {
    return new NodeFleets(
        byNode.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, node -> which.apply(node.getValue()))),
        true);
  }

  /**
   * Checks a sum against the survey, and gives any lesser fault that it shows.
   *
   * @param committed whether a wave stands, under which a target may have given way
   * @throws ImpossibleTotalsException if no such fleet could give it
   */
  public Optional<GroupFault> check(Answer answer, boolean committed) {
    return new TotalCheck(this, answer, committed).run();
  }

  /** The limits while no car goes short. The earliest draw then has the least total. */
  public FleetLimits limitsInFull() {
    double least = Arrays.stream(earliest.mostKw()).sum();
    // The survey rounds the most outwards, which must not hide that a total is fixed.
    double most = limits.mostTotal() - least <= roundingKw() ? least : limits.mostTotal();
    return new FleetLimits(limits.leastKw(), limits.mostKw(), least, most, limits.leastCost());
  }

  /** How far rounding and the solvers' tolerances can move one entry of a sum. */
  public double roundingKw() {
    return TOLERANCE * Math.max(1, limits.peakKw()) + 4 * unitsKw;
  }
}
