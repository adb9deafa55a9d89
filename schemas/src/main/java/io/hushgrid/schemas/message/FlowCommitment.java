package io.hushgrid.schemas.message;

import java.util.function.UnaryOperator;

/**
 * A flow that was promised or bought, with the prices of straying from it.
 *
 * @param name Unique in its grid.
 * @param node Whose flow is meant. 0 is the connection, whose flow is its import less its export.
 * @param kw The flow in each period.
 * @param abovePricePerKwh Paid on each kWh above it; 0 outside its window.
 * @param belowPricePerKwh Paid on each kWh below it; 0 outside its window.
 * @param firm Whether headroom keeps to it, wherever more has a price.
 * @param widestPricePerKw Paid on the greatest excess, or if negative on the greatest lack, in the
 *     periods whose kW are finite. Only the search for an offer uses it.
 */
public record FlowCommitment(
    String name,
    int node,
    double[] kw,
    double[] abovePricePerKwh,
    double[] belowPricePerKwh,
    boolean firm,
    double widestPricePerKw) {
  /** How far a flow strays from it, and what that costs. */
  public record Strayed(double cost, double aboveKwh, double belowKwh) {}

  /** Whether straying from it has a price in a period. */
  public boolean holdsIn(int period) {
    return abovePricePerKwh[period] != 0 || belowPricePerKwh[period] != 0;
  }

  /** What a flow comes to. */
  public Strayed strayedBy(double[] flowKw, double hours) {
    double cost = 0;
    double aboveKwh = 0;
    double belowKwh = 0;
    for (int t = 0; t < kw.length; t++) {
      if (holdsIn(t)) {
        double kwh = (flowKw[t] - kw[t]) * hours;
        cost += kwh * (kwh > 0 ? abovePricePerKwh[t] : -belowPricePerKwh[t]);
        aboveKwh += Math.max(0, kwh);
        belowKwh += Math.max(0, -kwh);
      }
    }
    return new Strayed(cost, aboveKwh, belowKwh);
  }

  FlowCommitment withEachSeries(UnaryOperator<double[]> change) {
    return new FlowCommitment(
        name,
        node,
        change.apply(kw),
        change.apply(abovePricePerKwh),
        change.apply(belowPricePerKwh),
        firm,
        widestPricePerKw);
  }
}
