package io.hushgrid.agent.priced;

/**
 * A level that follows {@code level * kept + into * drawn - outOf * given - draw}, between a floor
 * and a ceiling. One kW for a period moves it by about 1.
 *
 * @param initial The level before the first period.
 * @param kept The share that outlasts a period.
 * @param into What a kW drawn adds in each period.
 * @param outOf What a kW given takes; no less than any of {@code into}.
 * @param draw What leaves by itself in each period.
 * @param floor The lowest level after each period.
 * @param ceiling The highest.
 */
public record LevelLimits(
    double initial,
    double kept,
    double[] into,
    double outOf,
    double[] draw,
    double[] floor,
    double[] ceiling) {
  /** The level after a period of one power. */
  public double after(int period, double level, double kw) {
    return level * kept + kw * (kw > 0 ? into[period] : outOf) - draw[period];
  }

  /** The one power that takes the level to another. */
  double powerBetween(int period, double level, double next) {
    double gain = next - after(period, level, 0);
    return gain / (gain > 0 ? into[period] : outOf);
  }

  /**
   * The same limits, with each floor and ceiling moved to where some schedule within these powers
   * reaches.
   */
  public LevelLimits withinReach(double[] minKw, double[] maxKw) {
    double[] lowest = new double[floor.length];
    double[] highest = new double[floor.length];
    double low = initial;
    double high = initial;
    for (int t = 0; t < floor.length; t++) {
      low = after(t, low, minKw[t]);
      high = after(t, high, maxKw[t]);
      highest[t] = Math.max(ceiling[t], low);
      high = Math.min(high, highest[t]);
      lowest[t] = Math.min(floor[t], high);
      low = Math.max(low, lowest[t]);
    }
    return new LevelLimits(initial, kept, into, outOf, draw, lowest, highest);
  }

  /**
   * The same limits, narrowed so that every level between floor and ceiling is on some whole
   * schedule.
   */
  LevelLimits narrowed(double[] minKw, double[] maxKw) {
    double[] low = new double[floor.length];
    double[] high = new double[floor.length];
    for (int t = 0; t < floor.length; t++) {
      low[t] = Math.max(floor[t], after(t, t == 0 ? initial : low[t - 1], minKw[t]));
      high[t] = Math.min(ceiling[t], after(t, t == 0 ? initial : high[t - 1], maxKw[t]));
    }
    for (int t = floor.length - 2; t >= 0; t--) {
      low[t] =
          Math.min(high[t], Math.max(low[t], (low[t + 1] - after(t + 1, 0, maxKw[t + 1])) / kept));
      high[t] =
          Math.max(low[t], Math.min(high[t], (high[t + 1] - after(t + 1, 0, minKw[t + 1])) / kept));
    }
    return new LevelLimits(initial, kept, into, outOf, draw, low, high);
  }
}
