package io.hushgrid.planning.newton;

import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.query.WindowsCodec;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Question;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fleet whose optimum can be worked out by hand. It draws between two limits in each period, and
 * each kW has a worth to it, which is minus its own cost.
 */
record BoxFleet(double leastKw, double mostKw, double[] worth) {
  static final int AGENTS = 10;
  static final FixedPoint UNIT = FixedPoint.forCohort(AGENTS);

  /** Its total for a survey, prices or windows. */
  long[] total(Question question, boolean rules) {
    QuestionCodec codec = QuestionCodec.of(question, worth.length);
    long[] total = new long[codec.length()];
    if (codec instanceof SurveyCodec survey) {
      survey(survey, total, rules);
    } else if (codec instanceof PricesCodec prices) {
      prices(prices, total);
    } else if (codec instanceof WindowsCodec windows) {
      for (int last = 0; last < worth.length; last++) {
        for (int first = 0; first <= last; first++) {
          int length = last - first + 1;
          windows.add(total, UNIT, first, last, length * leastKw, length * mostKw);
        }
      }
    }
    return total;
  }

  long[] confirmation(PriceMix mix, int unfollowable) {
    ConfirmationCodec codec = new ConfirmationCodec(true, false, worth.length);
    long[] total = new long[codec.length()];
    double ownCost = 0;
    for (int t = 0; t < worth.length; t++) {
      double kw = 0;
      for (int i = 0; i < mix.weights().length; i++) {
        kw += (double) mix.weights()[i] / Mix.WHOLE_WEIGHT * kwAt(mix.points().get(i), t);
      }
      total[codec.point(0) + t] = UNIT.nearest(kw);
      ownCost -= worth[t] * kw;
    }
    codec.add(total, UNIT, new ConfirmationCodec.Consequences(ownCost, 0, unfollowable));
    return total;
  }

  private void survey(SurveyCodec codec, long[] total, boolean rules) {
    for (int t = 0; t < worth.length; t++) {
      codec.addPower(total, t, UNIT.floor(leastKw), UNIT.ceil(mostKw));
      codec.addTotal(total, UNIT.floor(leastKw), UNIT.ceil(mostKw));
      for (int point = 0; point < codec.points(); point++) {
        total[codec.point(point) + t] = UNIT.nearest(leastKw);
      }
    }
    double sum = Arrays.stream(worth).sum();
    codec.add(
        total,
        new SurveyCodec.ForNewton(
            AGENTS, rules ? 1 : 0, 2L * worth.length, -sum * mostKw, -sum * leastKw));
  }

  private void prices(PricesCodec codec, long[] total) {
    PricePoint at = codec.question().at();
    double[] driftKw = new double[worth.length];
    double[][] curvature =
        IntStream.range(0, worth.length).mapToObj(t -> new double[t + 1]).toArray(double[][]::new);
    double ownCost = 0;
    double bound = 0;
    double smoothed = 0;
    for (int t = 0; t < worth.length; t++) {
      double kw = kwAt(at, t);
      double below = kw - leastKw;
      double above = mostKw - kw;
      double moved = kw - anchorKw(at, t);
      total[codec.point(0) + t] = UNIT.nearest(kw);
      curvature[t][t] =
          1 / (at.smoothing() * (1 / (below * below) + 1 / (above * above)) + 2 * pull(at));
      driftKw[t] = at.smoothing() * (1 / below - 1 / above) * curvature[t][t];
      ownCost -= worth[t] * kw;
      bound += Math.min(cost(at, t) * leastKw, cost(at, t) * mostKw);
      smoothed +=
          cost(at, t) * kw - at.smoothing() * Math.log(below * above) + pull(at) * moved * moved;
    }
    codec.add(total, UNIT, new PricesCodec.Amounts(ownCost, bound, smoothed), driftKw);
    Curvature.add(
        codec.question(), curvature, Curvature.MOST_NARROW, total, codec.curvatureStart());
  }

  /** Where the smoothed cost is least, by bisection. */
  private double kwAt(PricePoint at, int t) {
    double anchorKw = anchorKw(at, t);
    double low = leastKw;
    double high = mostKw;
    for (int i = 0; i < 50; i++) {
      double kw = (low + high) / 2;
      double barrier = at.smoothing() * (1 / (mostKw - kw) - 1 / (kw - leastKw));
      if (cost(at, t) + barrier + 2 * pull(at) * (kw - anchorKw) > 0) {
        high = kw;
      } else {
        low = kw;
      }
    }
    return (low + high) / 2;
  }

  private double cost(PricePoint at, int t) {
    return at.prices()[t] - (at.ownCosts() ? worth[t] : 0);
  }

  private double anchorKw(PricePoint at, int t) {
    return at.anchor() == null ? 0 : kwAt(at.unanchored(), t);
  }

  private double pull(PricePoint at) {
    Anchor anchor = at.anchor();
    return anchor == null ? 0 : anchor.stiffness() / ((mostKw - leastKw) * (mostKw - leastKw));
  }
}
