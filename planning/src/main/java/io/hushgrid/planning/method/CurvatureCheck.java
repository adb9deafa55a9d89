package io.hushgrid.planning.method;

import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.Prices;
import java.util.Arrays;

/**
 * Tells curvature that no fleet could have. Agents that minimise a convex cost never draw more
 * along a direction as it gets dearer, and their range of power limits how steeply they respond.
 */
final class CurvatureCheck {
  /** The error of the agents' own arithmetic, as a fraction of the steepest curvature. */
  private static final double ARITHMETIC = 1e-9;

  /** No schedule moves by this many times its range as the smoothing changes by its own size. */
  private static final double MOST_DRIFT = 1000;

  private CurvatureCheck() {}

  /** Whether a group's answer to prices has a curvature and a drift that its survey allows. */
  static boolean isPossible(Answer answer, PricesCodec codec, FleetSurvey survey) {
    Prices question = codec.question();
    double rangeKw =
        Arrays.stream(survey.limits().widthKw())
            .reduce(Math.max(1, survey.limits().peakKw()), Math::max);
    if (Arrays.stream(codec.driftKw(answer.entries(), answer.unit()))
        .anyMatch(kw -> Math.abs(kw) > MOST_DRIFT * rangeKw)) {
      return false;
    }
    double[][] units = Curvature.units(question, answer.entries(), codec.curvatureStart());
    double steepest = Math.scalb(rangeKw * rangeKw, question.curvatureBits());
    CurvatureBasis basis = question.basis();
    double most = basis == null ? steepest : survey.size().members() * Curvature.MOST_NARROW;
    // Each member rounds each value by up to half a unit, and members that are alike round alike.
    double rounding = (double) survey.size().members() * units.length;
    for (int t = 0; t < units.length; t++) {
      if (units[t][t] > most + rounding) {
        return false;
      }
      double scale = basis == null ? 1 : basis.scales()[t];
      units[t][t] += rounding + ARITHMETIC * steepest * scale * scale;
    }
    return isPositiveDefinite(units);
  }

  /** Whether Cholesky's factorisation succeeds. */
  private static boolean isPositiveDefinite(double[][] triangle) {
    double[][] factor = new double[triangle.length][];
    for (int t = 0; t < triangle.length; t++) {
      factor[t] = new double[t + 1];
      for (int s = 0; s <= t; s++) {
        double rest = triangle[t][s];
        for (int k = 0; k < s; k++) {
          rest -= factor[t][k] * factor[s][k];
        }
        if (s == t && !(rest > 0)) {
          return false;
        }
        factor[t][s] = s == t ? Math.sqrt(rest) : rest / factor[s][s];
      }
    }
    return true;
  }
}
