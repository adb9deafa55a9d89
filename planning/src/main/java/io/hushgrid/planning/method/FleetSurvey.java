package io.hushgrid.planning.method;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the first round says of a cohort, and what every later sum is checked against.
 *
 * @param agents The size of the cohort.
 * @param outsideForm How many devices lack the paper's form (under apm) or a greedy (otherwise).
 * @param safeSet Whether any battery answers from a safe set.
 * @param bounds The box that the total lies in.
 * @param earliestKw The total if every device draws as early as it can.
 */
public record FleetSurvey(
    int agents, long outsideForm, boolean safeSet, FleetBounds bounds, double[] earliestKw) {
  private static final long MOST_DEVICES = 1L << 32;

  /** The survey that asks for the earliest draw, and then for these orderings. */
  public static Survey question(Method method, int periods, List<Ordering> orderings) {
    return new Survey(
        method == Method.APM,
        Ordering.pack(
            Stream.concat(Stream.of(Ordering.earliest(periods)), orderings.stream()).toList()));
  }

  /**
   * Reads the answer to a survey.
   *
   * @throws ImpossibleTotalsException if it contradicts itself
   */
  public static FleetSurvey of(Answer answer, int agents) {
    SurveyLayout layout = new SurveyLayout(answer.periods());
    long[] entries = answer.entries();
    for (int count : List.of(SurveyLayout.OUTSIDE_FORM, SurveyLayout.SAFE_SETS)) {
      if (entries[count] < 0 || entries[count] > MOST_DEVICES) {
        throw new ImpossibleTotalsException(answer.round(), "a count of devices is out of range");
      }
    }
    FixedPoint unit = answer.unit();
    FleetBounds bounds =
        new FleetBounds(
            unit.kw(entries, layout.least(0), answer.periods()),
            unit.kw(entries, layout.most(0), answer.periods()),
            unit.kw(entries[layout.leastTotal()]),
            unit.kw(entries[layout.mostTotal()]));
    FleetSurvey survey =
        new FleetSurvey(
            agents,
            entries[SurveyLayout.OUTSIDE_FORM],
            entries[SurveyLayout.SAFE_SETS] > 0,
            bounds,
            answer.pointKw(0));
    survey.check(answer);
    return survey;
  }

  /**
   * Checks a sum against the fleet's bounds.
   *
   * @throws ImpossibleTotalsException if no fleet within them could give it
   */
  public void check(Answer answer) {
    double slackKw = roundingKw(answer.unit());
    for (int i = 0; i < answer.layout().points(); i++) {
      double[] point = answer.pointKw(i);
      boolean inBox =
          IntStream.range(0, point.length)
              .allMatch(t -> within(point[t], bounds.leastKw()[t], bounds.mostKw()[t], slackKw));
      if (!inBox
          || !within(
              Arrays.stream(point).sum(),
              bounds.leastTotal(),
              bounds.mostTotal(),
              slackKw * point.length)) {
        throw new ImpossibleTotalsException(
            answer.round(), "a point lies outside the fleet's own bounds");
      }
    }
    for (Cut cut : answer.supportCuts()) {
      double[] corner = new double[cut.normal().length];
      Arrays.setAll(corner, t -> cut.normal()[t] > 0 ? bounds.mostKw()[t] : bounds.leastKw()[t]);
      if (!within(
          0,
          CutPool.excess(cut, earliestKw),
          CutPool.excess(cut, corner),
          slackKw * corner.length)) {
        throw new ImpossibleTotalsException(
            answer.round(), "a support value lies outside the fleet's own bounds");
      }
    }
    if (answer.question() instanceof Projection
        && !within((double) answer.entries()[answer.periods()], 0, agents, 0)) {
      throw new ImpossibleTotalsException(answer.round(), "more agents moved than there are");
    }
  }

  /** How far rounding and the solvers' tolerances can move one entry of a sum. */
  public double roundingKw(FixedPoint unit) {
    return 1e-6 * Math.max(1, bounds.peakKw()) + agents * unit.kw(4);
  }

  private static boolean within(double value, double least, double most, double slack) {
    return value >= least - slack && value <= most + slack;
  }
}
