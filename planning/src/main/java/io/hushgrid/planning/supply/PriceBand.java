package io.hushgrid.planning.supply;

/**
 * The prices at which a node's total may differ from what is supplied there. The narrower the band,
 * the less the supply's own steps and limits count.
 *
 * @param earned What a kW earns in each period that is supplied and not drawn.
 * @param paid What a kW costs that is drawn and not supplied.
 */
public record PriceBand(double[] earned, double[] paid) {
  /** A band with a margin to each side of some prices. */
  public static PriceBand around(double[] prices, double[] margins) {
    return new PriceBand(
        Grids.series(prices.length, t -> prices[t] - margins[t]),
        Grids.series(prices.length, t -> prices[t] + margins[t]));
  }

  /** The price of what is lacking in a period, which is negative where more is supplied. */
  public double costOf(int period, double lackingKw) {
    return lackingKw * (lackingKw > 0 ? paid : earned)[period];
  }
}
