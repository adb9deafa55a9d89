package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.Ordering;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A store whose only loss is a fraction of its level. Scaled by what is left of each period's
 * energy, it is a store without losses, so the sweep of {@link StoreSet} serves and no LP is
 * needed.
 */
final class LeakyStore implements Maximiser {
  private static final double NOISE = 1e-12;

  /** Above minus the logarithm of the smallest entry that a direction can have. */
  private static final double LOG_RANGE = 32;

  private final StoreLimits limits;
  private final double[] leftAfter;

  LeakyStore(StoreLimits limits) {
    this.limits = limits;
    leftAfter = new double[limits.periods()];
    Arrays.setAll(
        leftAfter, age -> Math.max(Double.MIN_NORMAL, StrictMath.pow(limits.kept(), age)));
  }

  @Override
  public Farthest along(double[] direction) {
    int periods = limits.periods();
    Ordering ordering = byWorthOfLevel(direction);
    int[] positionOf = new int[periods + 1];
    for (int position = 0; position <= periods; position++) {
      positionOf[ordering.at(position)] = position;
    }
    double[] kw = new double[periods];
    double[] undecided = new double[periods];
    BitSet open = new BitSet(periods + 1);
    double low = limits.initial();
    double high = low;
    for (int t = 0; t < periods; t++) {
      kw[t] = limits.minKw()[t];
      undecided[t] = limits.maxKw()[t] - limits.minKw()[t];
      open.set(positionOf[t]);
      low = low * limits.kept() + limits.minKw()[t] - limits.outflow()[t];
      high = high * limits.kept() + limits.maxKw()[t] - limits.outflow()[t];
      for (int p = open.nextSetBit(0);
          p >= 0 && low < limits.floor()[t] - NOISE;
          p = open.nextSetBit(p + 1)) {
        int s = ordering.at(p);
        double taken = Math.min(undecided[s], (limits.floor()[t] - low) / leftAfter[t - s]);
        kw[s] += taken;
        low += taken * leftAfter[t - s];
        undecided[s] -= taken;
        open.set(p, undecided[s] > 0);
      }
      for (int p = open.length() - 1;
          p >= 0 && high > limits.ceiling()[t] + NOISE;
          p = open.previousSetBit(p - 1)) {
        int s = ordering.at(p);
        double struck = Math.min(undecided[s], (high - limits.ceiling()[t]) / leftAfter[t - s]);
        high -= struck * leftAfter[t - s];
        undecided[s] -= struck;
        open.set(p, undecided[s] > 0);
      }
    }
    for (int t = 0; t < periods; t++) {
      kw[t] += direction[t] > 0 ? undecided[t] : 0;
    }
    return Farthest.at(kw, direction);
  }

  /** Orders by direction[t] * kept^t, through logarithms so that nothing underflows. */
  private Ordering byWorthOfLevel(double[] direction) {
    double decay = -StrictMath.log(limits.kept());
    double[] prices = new double[direction.length];
    Arrays.setAll(
        prices,
        t ->
            direction[t] == 0
                ? 0
                : -Math.signum(direction[t])
                    * (LOG_RANGE
                        + StrictMath.log(Math.abs(direction[t]))
                        + (prices.length - t) * decay));
    return Ordering.cheapestFirst(prices);
  }
}
