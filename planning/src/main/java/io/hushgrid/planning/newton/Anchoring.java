package io.hushgrid.planning.newton;

import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Arrays;

/**
 * The last stretch of a path. Under a very small smoothing, each device responds within a sliver of
 * prices, and Newton steps no longer converge. So the smoothing drops at once, and the devices are
 * held near an earlier schedule, which keeps their response wide.
 */
final class Anchoring {
  private final Tuning.Anchors tuning;
  private double mostSmoothing = Double.POSITIVE_INFINITY;
  private int rounds;
  private int settledRounds;

  Anchoring(Tuning.Anchors tuning) {
    this.tuning = tuning;
  }

  /** Takes note of a round. */
  void learn(PricePoint at) {
    Anchor anchor = at.anchor();
    rounds = anchor == null ? 0 : rounds + 1;
    mostSmoothing = anchor == null ? mostSmoothing : tuning.next() * anchor.smoothing();
  }

  boolean allows(double smoothing) {
    return smoothing <= mostSmoothing;
  }

  /** Takes note of the size of the next step. */
  void measure(double step) {
    settledRounds = rounds > 0 && step < tuning.settled() ? settledRounds + 1 : 0;
  }

  boolean isSpent() {
    return settledRounds >= tuning.mostSettledRounds() || rounds > tuning.mostRounds();
  }

  Anchor at(PricePoint point) {
    return new Anchor(
        point.prices(),
        point.smoothing(),
        point.preference(),
        Math.min(PricesCodec.MAX_PRICE, tuning.stiffness() * point.smoothing()));
  }

  /**
   * A point further down the path than the anchor. The path runs nearly straight from there to the
   * anchored prices.
   */
  PricePoint release(PricePoint anchored) {
    PricePoint start = anchored.unanchored();
    double[] prices = anchored.prices().clone();
    Arrays.setAll(prices, t -> prices[t] + tuning.next() * (start.prices()[t] - prices[t]));
    return new PricePoint(
        prices,
        tuning.next() * start.smoothing(),
        tuning.next() * start.preference(),
        start.ownCosts());
  }
}
