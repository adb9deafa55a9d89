package io.hushgrid.auditor;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Terms;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** What a cohort's survey says of its fleet, as the audit reads it. */
final class SurveyedFleet {
  private static final long MOST_DEVICES = 1L << 32;

  private final int agents;
  private final FixedPoint unit;
  private final long outsideForm;
  private final long safeSets;
  private final double[] leastKw;
  private final double[] mostKw;
  private final double leastTotal;
  private final double mostTotal;
  private final double[] earliestKw;

  SurveyedFleet(long[] entries, int agents, int periods) {
    SurveyLayout layout = new SurveyLayout(periods);
    this.agents = agents;
    unit = FixedPoint.forCohort(agents);
    outsideForm = entries[SurveyLayout.OUTSIDE_FORM];
    safeSets = entries[SurveyLayout.SAFE_SETS];
    leastKw = unit.kw(entries, layout.least(0), periods);
    mostKw = unit.kw(entries, layout.most(0), periods);
    leastTotal = unit.kw(entries[layout.leastTotal()]);
    mostTotal = unit.kw(entries[layout.mostTotal()]);
    earliestKw = unit.kw(entries, layout.point(0), periods);
  }

  /** Why no fleet within these bounds could give a total, if none could. */
  Optional<String> whyImpossible(RoundTotal total) {
    if (Math.min(outsideForm, safeSets) < 0 || Math.max(outsideForm, safeSets) > MOST_DEVICES) {
      return Optional.of("a count of devices is out of range");
    }
    if (!total.pointsKw().stream().allMatch(this::contains)) {
      return Optional.of("a point lies outside the fleet's own bounds");
    }
    if (!total.supports().stream().allMatch(this::allows)) {
      return Optional.of("a support value lies outside the fleet's own bounds");
    }
    return total.moved() < 0 || total.moved() > agents
        ? Optional.of("more agents moved than there are")
        : Optional.empty();
  }

  private boolean contains(double[] pointKw) {
    double slackKw = roundingKw();
    for (int t = 0; t < pointKw.length; t++) {
      if (pointKw[t] < leastKw[t] - slackKw || pointKw[t] > mostKw[t] + slackKw) {
        return false;
      }
    }
    double sum = Arrays.stream(pointKw).sum();
    return sum >= leastTotal - slackKw * pointKw.length
        && sum <= mostTotal + slackKw * pointKw.length;
  }

  /** A support value lies between that of a known point and that of the box. */
  private boolean allows(RoundTotal.HalfSpace support) {
    double[] normal = support.normal();
    double ofBox = 0;
    for (int t = 0; t < normal.length; t++) {
      ofBox += Math.max(normal[t] * leastKw[t], normal[t] * mostKw[t]);
    }
    double slack = roundingKw() * normal.length;
    return support.bound() >= RoundTotal.dot(normal, earliestKw) - slack
        && support.bound() <= ofBox + slack;
  }

  /** The greatest absolute power in any period, or 1 kW if that is more. */
  double scaleKw() {
    return DoubleStream.concat(Arrays.stream(leastKw).map(kw -> -kw), Arrays.stream(mostKw))
        .reduce(1, Math::max);
  }

  /** How far rounding and the solvers' tolerances can move one entry of a sum. */
  double roundingKw() {
    return 1e-6 * scaleKw() + agents * unit.kw(4);
  }

  /** By how much the agents' schedules may miss the plan in a period. */
  double allowedMismatchKw(Terms terms) {
    return terms.method() == Method.CHAIN ? roundingKw() : roundingKw() + agents * terms.epsDis();
  }

  boolean hasGeneralDevices() {
    return outsideForm > 0;
  }

  boolean hasSafeSets() {
    return safeSets > 0;
  }

  double[] leastKw() {
    return leastKw;
  }

  double[] mostKw() {
    return mostKw;
  }

  double leastTotal() {
    return leastTotal;
  }

  double mostTotal() {
    return mostTotal;
  }

  double[] earliestKw() {
    return earliestKw;
  }
}
