package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.schemas.message.Terms;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a survey says of one group or of several, as the audit reads it. Like {@link RoundTotal}, it
 * shares no arithmetic with the planner, so a group cannot be left out for a sum that only the
 * planner finds impossible.
 *
 * @param counts Devices outside the method's form, devices in safe sets, and a priced survey's
 *     three counts.
 * @param unitsKw One unit of fixed point for each agent.
 * @param earliestFits Whether the earliest draw lay within the ranges as they were sent.
 * @param withinCeilings Whether the ranges keep to what pools are certified for.
 * @param standingKw The totals that its members last confirmed.
 */
record SurveyedFleet(
    Headcount size,
    long[] counts,
    Ranges ranges,
    double leastCost,
    double[] earliestKw,
    double earliestCost,
    double unitsKw,
    boolean earliestFits,
    boolean withinCeilings,
    double[] standingKw) {
  private static final long MOST_DEVICES = 1L << 32;

  /**
   * Reads a total that is, or begins with, a survey. Rounding can leave a least above its most.
   * Such ranges widen until they agree, as the operator's do. The earliest draw is held to them as
   * they were, which limits how far they cross.
   */
  static SurveyedFleet read(QuestionCodec codec, long[] entries, Headcount size) {
    FixedPoint unit = size.unit();
    SurveyCodec.Reading sent = codec.survey().orElseThrow().read(entries, unit);
    SurveyCodec.ForNewton more = sent.forNewton();
    long[] counts = {
      sent.outsideForm(), sent.safeSets(), more.needPrices(), more.rules(), more.inequalities()
    };
    Ranges ranges = new Ranges(sent.leastKw(), sent.mostKw(), sent.leastTotal(), sent.mostTotal());
    double unitsKw = size.mostAgents() * unit.kw(1);
    return new SurveyedFleet(
        size,
        counts,
        ranges.widened(),
        more.leastCost(),
        sent.earliestKw(),
        more.earliestCost(),
        unitsKw,
        ranges.contain(sent.earliestKw(), ranges.roundingKw(unitsKw)),
        codec.survey().orElseThrow().question().stated()
            || ranges.peakKw() <= size.mostKw() + ranges.roundingKw(unitsKw),
        sent.standingKw());
  }

  /** The least and the most that a fleet draws in each period, and summed over them. */
  record Ranges(double[] leastKw, double[] mostKw, double leastTotal, double mostTotal) {
    Ranges widened() {
      double[] lowKw = combine(leastKw, mostKw, Math::min);
      double[] highKw = combine(leastKw, mostKw, Math::max);
      return new Ranges(
          lowKw,
          highKw,
          Math.min(Math.min(leastTotal, mostTotal), Arrays.stream(highKw).sum()),
          Math.max(Math.max(leastTotal, mostTotal), Arrays.stream(lowKw).sum()));
    }

    Ranges plus(Ranges other) {
      return new Ranges(
          add(leastKw, other.leastKw),
          add(mostKw, other.mostKw),
          leastTotal + other.leastTotal,
          mostTotal + other.mostTotal);
    }

    boolean contain(double[] pointKw, double slackKw) {
      for (int t = 0; t < pointKw.length; t++) {
        if (pointKw[t] < leastKw[t] - slackKw || pointKw[t] > mostKw[t] + slackKw) {
          return false;
        }
      }
      double sum = Arrays.stream(pointKw).sum();
      double slack = slackKw * pointKw.length;
      return sum >= leastTotal - slack && sum <= mostTotal + slack;
    }

    /** The greatest absolute power in any period. */
    double peakKw() {
      return DoubleStream.concat(Arrays.stream(leastKw), Arrays.stream(mostKw))
          .map(Math::abs)
          .reduce(0, Math::max);
    }

    double roundingKw(double unitsKw) {
      return 1e-6 * Math.max(1, peakKw()) + 4 * unitsKw;
    }
  }

  SurveyedFleet plus(SurveyedFleet other) {
    return new SurveyedFleet(
        size.plus(other.size),
        IntStream.range(0, counts.length).mapToLong(i -> counts[i] + other.counts[i]).toArray(),
        ranges.plus(other.ranges),
        leastCost + other.leastCost,
        add(earliestKw, other.earliestKw),
        earliestCost + other.earliestCost,
        unitsKw + other.unitsKw,
        earliestFits && other.earliestFits,
        withinCeilings && other.withinCeilings,
        add(standingKw, other.standingKw));
  }

  static double[] add(double[] one, double[] other) {
    return combine(one, other, Double::sum);
  }

  private static double[] combine(double[] one, double[] other, DoubleBinaryOperator how) {
    return IntStream.range(0, one.length)
        .mapToDouble(t -> how.applyAsDouble(one[t], other[t]))
        .toArray();
  }

  /**
   * Why no fleet within these ranges could give a total, if none could.
   *
   * @param committed whether a wave stands, under which a target may have given way
   */
  Optional<String> whyImpossible(RoundTotal total, boolean committed) {
    if (Arrays.stream(counts).anyMatch(count -> count < 0 || count > MOST_DEVICES)) {
      return Optional.of("a count of devices is out of range");
    }
    if (!withinCeilings) {
      return Optional.of("the pools claim more power than they are certified for");
    }
    double slackKw = roundingKw() + (committed ? ranges.peakKw() : 0);
    if (!earliestFits
        || !total.pointsKw().stream().allMatch(point -> ranges.contain(point, slackKw))) {
      return Optional.of("a point lies outside the fleet's own bounds");
    }
    if (!total.supports().stream().allMatch(support -> allows(support, slackKw))
        || !allowsWindows(total)) {
      return Optional.of("a support value lies outside the fleet's own bounds");
    }
    RoundTotal.HalfSpace priced = total.priced().orElse(null);
    if (priced != null
        && (cutsOff(priced, total.pointsKw().get(0), total.own().ownCost())
            || (!committed && cutsOff(priced, earliestKw, earliestCost)))) {
      return Optional.of("a bound on the cost lies above one of the fleet's own points");
    }
    return total.moved() < 0 || total.moved() > size.mostAgents()
        ? Optional.of("more agents moved than there are")
        : Optional.empty();
  }

  /** A support value lies between that of a known point and that of the box. */
  private boolean allows(RoundTotal.HalfSpace support, double slackKw) {
    double[] normal = support.normal();
    double ofBox = 0;
    for (int t = 0; t < normal.length; t++) {
      ofBox += Math.max(normal[t] * ranges.leastKw[t], normal[t] * ranges.mostKw[t]);
    }
    double slack = slackKw * normal.length;
    return support.bound() >= RoundTotal.dot(normal, earliestKw) - slack
        && support.bound() <= ofBox + slack;
  }

  private boolean allowsWindows(RoundTotal total) {
    double slackKw = roundingKw() * earliestKw.length;
    return IntStream.range(0, total.windowsKw().length)
        .mapToObj(index -> total.stated(index, earliestKw.length).orElseThrow())
        .allMatch(
            window -> RoundTotal.dot(window.normal(), earliestKw) <= window.bound() + slackKw);
  }

  private boolean cutsOff(RoundTotal.HalfSpace bound, double[] pointKw, double ownCost) {
    double slack =
        1e-6 * (size.mostAgents() + Math.abs(ownCost))
            + roundingKw() * Arrays.stream(bound.normal()).map(Math::abs).sum();
    return RoundTotal.dot(bound.normal(), pointKw) - bound.costWeight() * ownCost
        > bound.bound() + slack;
  }

  /** The greatest absolute power in any period, or 1 kW if that is more. */
  double scaleKw() {
    return Math.max(1, ranges.peakKw());
  }

  /** How far rounding and the solvers' tolerances can move one entry of a sum. */
  double roundingKw() {
    return ranges.roundingKw(unitsKw);
  }

  /** By how much the agents' schedules may miss the plan in a period. */
  double allowedMismatchKw(Terms terms) {
    return roundingKw() + (terms.method().projects() ? size.agents() * terms.epsDis() : 0);
  }

  boolean hasGeneralDevices() {
    return counts[0] > 0 || counts[2] > 0;
  }

  boolean hasSafeSets() {
    return counts[1] > 0;
  }
}
