package io.hushgrid.schemas.message;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's smoothed schedule answers to. The agent minimises its own cost, plus prices times
 * kW, less smoothing times the logarithm of the slack of each of its bounds.
 *
 * @param prices The price of one kW in each period.
 * @param smoothing The barrier's weight, in money.
 * @param preference The weight, in money, of an agent's wish to charge earlier and move batteries
 *     less.
 * @param ownCosts Whether wear, end values and priced shortfalls count.
 * @param anchor The schedule to stay near, if there is one.
 */
public record PricePoint(
    double[] prices,
    double smoothing,
    double preference,
    boolean ownCosts,
    @Nullable Anchor anchor) {
  /** A point with no anchor. */
  public PricePoint(double[] prices, double smoothing, double preference, boolean ownCosts) {
    this(prices, smoothing, preference, ownCosts, null);
  }

  /** The point of its anchor, or itself if it has none. */
  public PricePoint unanchored() {
    return anchor == null
        ? this
        : new PricePoint(anchor.prices(), anchor.smoothing(), anchor.preference(), ownCosts);
  }

  /** Whether the other has the same numbers, and so asks for the same schedule. */
  public boolean sameAs(PricePoint other) {
    boolean sameAnchor =
        anchor == null
            ? other.anchor == null
            : (other.anchor != null
                && anchor.stiffness() == other.anchor.stiffness()
                && unanchored().sameAs(other.unanchored()));
    return sameAnchor
        && Arrays.equals(prices, other.prices)
        && smoothing == other.smoothing
        && preference == other.preference
        && ownCosts == other.ownCosts;
  }
}
