package io.hushgrid.planning.method;

import io.hushgrid.planning.master.Priced;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Shortage;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Says what cannot be served, from solutions on the elastic grid. */
public final class Shortages {
  private Shortages() {}

  /**
   * The periods whose limits bind are those with a price.
   *
   * @param bound the elastic master problem's solution
   * @param plan the elastic plan that leaves the least unserved
   */
  public static Shortage of(Priced bound, Plan plan) {
    double[] prices = bound.prices();
    double highest = Arrays.stream(prices).map(Math::abs).max().orElse(0);
    return new Shortage(
        IntStream.range(0, prices.length)
            .filter(t -> Math.abs(prices[t]) > 1e-6 * highest)
            .toArray(),
        IntStream.range(0, prices.length)
            .mapToDouble(t -> plan.importKw()[t] - plan.exportKw()[t])
            .toArray(),
        Math.max(0, bound.value()));
  }

  /** The shortage in words. */
  public static String describe(Shortage shortage, Horizon horizon) {
    List<String> stretches = new ArrayList<>();
    int[] periods = shortage.periods();
    for (int first = 0, last = 0; first < periods.length; first = ++last) {
      while (last + 1 < periods.length && periods[last + 1] == periods[last] + 1) {
        last++;
      }
      double kwh =
          Arrays.stream(shortage.unservedKw(), periods[first], periods[last] + 1).sum()
              * horizon.hours();
      String amount =
          Math.abs(kwh) < 5e-4
              ? "at its limit"
              : number(Math.abs(kwh)) + (kwh > 0 ? " kWh short" : " kWh too much fed in");
      stretches.add(
          horizon.format(horizon.startOf(periods[first]))
              + " to "
              + horizon.format(horizon.startOf(periods[last] + 1))
              + " ("
              + amount
              + ")");
    }
    return "no plan exists: at least "
        + number(shortage.leastKwh())
        + " kWh cannot be served within the limits of "
        + String.join(", ", stretches);
  }

  private static String number(double value) {
    return new BigDecimal(value).round(new MathContext(5)).stripTrailingZeros().toPlainString();
  }
}
