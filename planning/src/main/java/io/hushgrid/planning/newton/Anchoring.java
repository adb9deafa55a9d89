package io.hushgrid.planning.newton;

import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Arrays;

/**
 * The last stretch of a path. Under a very small smoothing, each device responds within a sliver of
 * prices, and Newton steps no longer converge. So the smoothing drops at once, and the devices are
 * held near an earlier schedule, which keeps their response wide.
 */
final class Anchoring {
  /** The stiffness, as a multiple of the anchor's smoothing. */
  private static final double STIFFNESS = 100;

  /** A step this small a share of the anchor's smoothing gains next to nothing. */
  private static final double SETTLED = 1e-4;

  /**
   * A hard limit needs an exact balance, so an anchor is given up only after several such steps.
   */
  private static final int MOST_SETTLED_ROUNDS = 4;

  private static final int MOST_ROUNDS = 20;

  /** The next anchor has at most this share of the last one's smoothing. */
  private static final double NEXT_SHARE = 0.25;

  private static final double FIRST_CAUTION = 0.2;

  private double mostSmoothing = Double.POSITIVE_INFINITY;
  private double caution = FIRST_CAUTION;
  private int rounds;
  private int settledRounds;

  /** Takes note of a round, and of whether it was rejected. */
  void learn(PricePoint at, boolean rejected) {
    Anchor anchor = at.anchor();
    rounds = anchor == null ? 0 : rounds + 1;
    caution = rounds <= 1 ? FIRST_CAUTION : rejected ? Math.min(1, 8 * caution) : caution / 4;
    mostSmoothing = anchor == null ? mostSmoothing : NEXT_SHARE * anchor.smoothing();
  }

  /** The share of a smoother round's curvature that is added to the fleet's. */
  double caution() {
    return caution;
  }

  /** The smoothing under which a response is as wide as near this anchor. */
  static double smoothingLike(Anchor anchor) {
    return anchor.stiffness() / 8;
  }

  boolean allows(double smoothing) {
    return smoothing <= mostSmoothing;
  }

  /** Takes note of the size of the next step. */
  void measure(double step) {
    settledRounds = rounds > 0 && step < SETTLED ? settledRounds + 1 : 0;
  }

  boolean isSettled() {
    return settledRounds > 0;
  }

  boolean isSpent() {
    return settledRounds >= MOST_SETTLED_ROUNDS || rounds > MOST_ROUNDS;
  }

  static Anchor at(PricePoint point) {
    return new Anchor(
        point.prices(),
        point.smoothing(),
        point.preference(),
        Math.min(QuestionLayout.MAX_PRICE, STIFFNESS * point.smoothing()));
  }

  /**
   * A point further down the path than the anchor. The path runs nearly straight from there to the
   * anchored prices.
   */
  static PricePoint release(PricePoint anchored) {
    PricePoint start = anchored.unanchored();
    double[] prices = anchored.prices().clone();
    Arrays.setAll(prices, t -> prices[t] + NEXT_SHARE * (start.prices()[t] - prices[t]));
    return new PricePoint(
        prices, NEXT_SHARE * start.smoothing(), NEXT_SHARE * start.preference(), start.ownCosts());
  }
}
