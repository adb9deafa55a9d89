package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.PricesCodec.Amounts;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one node's agents answered to prices.
 *
 * @param at The prices.
 * @param kw Their smoothed schedule.
 * @param ownCost Its own cost.
 * @param lowerBound What their own cost plus prices times kW never goes below.
 * @param smoothed Their smoothed minimum.
 * @param drift The smoothing times the schedule's derivative in the smoothing.
 * @param curvature The lower triangle of minus its derivative in the prices.
 */
record PricedTotal(
    PricePoint at,
    double[] kw,
    double ownCost,
    double lowerBound,
    double smoothed,
    double[] drift,
    double[][] curvature) {
  /**
   * Adds a node's groups. Where one's curvature is false, the derivatives of the others stand in
   * for its own, and with no other the estimate does. That learns every schedule.
   */
  static PricedTotal read(List<Answer> groups, CurvatureEstimate estimate) {
    Answer sum = Answer.sum(groups);
    PricesCodec codec = (PricesCodec) sum.codec();
    Prices question = codec.question();
    estimate.learn(question.at(), sum.pointKw(0));
    List<Answer> credible = groups.stream().filter(group -> !group.falseCurvature()).toList();
    double[] drift = new double[sum.periods()];
    double[][] curvature;
    if (credible.isEmpty()) {
      curvature = estimate.curvature();
    } else {
      double scale = (double) groups.size() / credible.size();
      for (Answer group : credible) {
        double[] own = codec.driftKw(group.entries(), group.unit());
        Arrays.setAll(drift, t -> drift[t] + scale * own[t]);
      }
      curvature =
          Curvature.sum(
              question, credible.stream().map(Answer::entries).toList(), codec.curvatureStart());
      for (double[] row : curvature) {
        Arrays.setAll(row, s -> scale * row[s]);
      }
    }
    List<Amounts> amounts = groups.stream().map(group -> codec.amounts(group.entries())).toList();
    return new PricedTotal(
        question.at(),
        sum.pointKw(0),
        amounts.stream().mapToDouble(Amounts::ownCost).sum(),
        amounts.stream().mapToDouble(Amounts::lowerBound).sum(),
        amounts.stream().mapToDouble(Amounts::smoothed).sum(),
        drift,
        curvature);
  }

  /** The cut that the lower bound proves. */
  Cut cut(int round, int node) {
    return new Cut(
        round,
        0,
        0,
        Arrays.stream(at.prices()).map(price -> 0 - price).toArray(),
        -lowerBound,
        node,
        at.ownCosts() ? 1 : 0);
  }

  /** The schedule after a small move of the prices. */
  double[] kwAfter(double[] move) {
    double[] after = kw.clone();
    for (int t = 0; t < move.length; t++) {
      for (int s = 0; s < move.length; s++) {
        after[t] -= curvature[Math.max(t, s)][Math.min(t, s)] * move[s];
      }
    }
    return after;
  }

  /** The move times the curvature times the move; infinite if rounding has made that negative. */
  double curvatureAlong(double[] move) {
    double sum = 0;
    for (int t = 0; t < move.length; t++) {
      for (int s = 0; s <= t; s++) {
        sum += (s < t ? 2 : 1) * move[t] * curvature[t][s] * move[s];
      }
    }
    return sum < -1e-9 * at.smoothing() ? Double.POSITIVE_INFINITY : Math.max(0, sum);
  }

  /**
   * What it would cost at these prices to draw another round's schedule. The curvature's own part
   * is counted twice, so that a mix is used only where the response bends more than that.
   */
  double costOfMixing(PricedTotal other, Tuning.OwnBarrier tuning) {
    double[] move =
        IntStream.range(0, kw.length)
            .mapToDouble(t -> other.at.prices()[t] - at.prices()[t])
            .toArray();
    double above =
        other.smoothed
            - smoothed
            - IntStream.range(0, move.length).mapToDouble(t -> move[t] * other.kw[t]).sum();
    return Math.max(0, above)
        + (Double.isFinite(curvatureAlong(move)) ? curvatureAlong(move) / 2 : 0)
        + at.smoothing() / tuning.mixingDivisor();
  }
}
