package io.hushgrid.planning.supply;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A power that the operator chooses in each period, with its limits and prices. {@link Supply}
 * states its rules in these terms, and each solver reads them.
 */
final class Flow {
  static final int NO_NODE = -1;

  /**
   * A price on the energy by which the flow, or minus the flow, passes a series.
   *
   * @param isOverload Whether the series is a limit, so that a plan reports the energy.
   */
  record Excess(int sign, double[] thresholdKw, double[] pricePerKwh, boolean isOverload) {
    /** The power beyond the series, summed over periods. */
    double sumKw(double[] kw) {
      return Arrays.stream(beyondKw(kw)).sum();
    }

    /** What that costs for an hour. */
    double costPerHour(double[] kw) {
      double[] beyondKw = beyondKw(kw);
      return Arrays.stream(Grids.series(kw.length, t -> beyondKw[t] * pricePerKwh[t])).sum();
    }

    private double[] beyondKw(double[] kw) {
      return Grids.series(kw.length, t -> Math.max(0, sign * kw[t] - thresholdKw[t]));
    }

    double steepestPricePerKwh() {
      return Scale.largest(pricePerKwh);
    }
  }

  /** A price on the part of the horizon's highest power that is above a threshold. */
  record Peak(double thresholdKw, double pricePerKw) {}

  /** The node whose balance it adds to, if any. */
  final int into;

  /** The node whose balance it takes from, if any. */
  final int outOf;

  final double[] leastKw;
  final double[] mostKw;

  /** The most that loads could ever ask of it, whatever its limits. Solvers size ranges by this. */
  final double[] neededKw;

  /** The same, backwards. */
  final double[] neededBackKw;

  final double[] pricePerKwh;
  final List<Excess> excesses = new ArrayList<>();
  final List<Peak> peaks = new ArrayList<>();

  /** The cost per hour of its square. Only the import may have one: see {@link QuadraticCost}. */
  double squarePrice;

  /** A flow that may run both ways, with no limit and no price. */
  Flow(int into, int outOf, double[] neededKw, double[] neededBackKw) {
    this.into = into;
    this.outOf = outOf;
    this.neededKw = neededKw;
    this.neededBackKw = neededBackKw;
    leastKw = Grids.series(neededKw.length, t -> Double.NEGATIVE_INFINITY);
    mostKw = Grids.series(neededKw.length, t -> Double.POSITIVE_INFINITY);
    pricePerKwh = new double[neededKw.length];
  }

  /** A flow that never runs backwards. */
  static Flow oneWay(int into, int outOf, double[] neededKw) {
    Flow flow = new Flow(into, outOf, neededKw, new double[neededKw.length]);
    Arrays.fill(flow.leastKw, 0);
    return flow;
  }

  /**
   * Keeps the flow, or minus the flow, within a limit, or has it pay for the excess if the limit
   * has a price.
   */
  void limit(int sign, double[] limitKw, @Nullable Double overloadPricePerKwh) {
    if (overloadPricePerKwh != null) {
      excesses.add(
          new Excess(sign, limitKw, Grids.series(limitKw.length, t -> overloadPricePerKwh), true));
    } else if (sign > 0) {
      Arrays.setAll(mostKw, t -> Math.min(mostKw[t], limitKw[t]));
    } else {
      Arrays.setAll(leastKw, t -> Math.max(leastKw[t], -limitKw[t]));
    }
  }

  /**
   * Adds a price for passing a series that is no limit, in the periods where it is above 0 and the
   * series is finite.
   */
  void priceBeyond(int sign, IntToDoubleFunction thresholdKw, double[] perKwh) {
    double[] kw =
        Grids.series(
            perKwh.length,
            t -> perKwh[t] > 0 ? thresholdKw.applyAsDouble(t) : Double.POSITIVE_INFINITY);
    if (Arrays.stream(kw).anyMatch(Double::isFinite)) {
      excesses.add(new Excess(sign, kw, perKwh, false));
    }
  }

  /** Adds a price, or with a sign of -1 an earning, for each kWh. */
  void price(int sign, double[] perKwh) {
    Arrays.setAll(pricePerKwh, t -> pricePerKwh[t] + sign * perKwh[t]);
  }

  /** The highest that it can be in a period. */
  double highestKw(int period) {
    return Math.min(mostKw[period], neededKw[period]);
  }

  /** The largest of its prices for a kWh, of either sign. */
  double steepestPricePerKwh() {
    return Scale.largest(pricePerKwh);
  }
}
