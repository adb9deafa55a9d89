package io.hushgrid.planning.method;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeShortage;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.series.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says what cannot be served, from solutions on the elastic grid. */
public final class Shortages {
  private Shortages() {}

  /**
   * Solves the elastic master problem, which the cuts of any honest fleet leave a solution.
   *
   * @throws ImpossibleTotalsException if it has none
   */
  public static Priced least(Master elastic, Gap error, int round) {
    return elastic
        .solveLinear(null, error)
        .orElseThrow(() -> new ImpossibleTotalsException(round, "the cuts contradict each other"));
  }

  /**
   * The periods whose limits bind are those with a price, and the nodes those whose price is not
   * that of the node above.
   *
   * @param bound the elastic master problem's solution
   * @param plan the elastic plan that leaves the least unserved
   */
  public static Shortage of(Grid grid, Priced bound, Plan plan) {
    double[][] prices = bound.prices();
    double least =
        1e-4 * Stream.of(prices).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    int periods = grid.horizon().periods();
    double[] unservedKw =
        IntStream.range(0, periods)
            .mapToDouble(t -> plan.importKw()[t] - plan.exportKw()[t])
            .toArray();
    List<NodeShortage> nodes = new ArrayList<>();
    for (int i = 0; i < grid.network().size(); i++) {
      NetworkNode node = grid.network().get(i);
      double[] here = prices[i + 1];
      double[] flowKw = plan.nodes().get(i).flowKw();
      Arrays.setAll(
          unservedKw,
          t ->
              unservedKw[t]
                  + Math.max(
                      0,
                      flowKw[t]
                          - Grids.hardLimitKw(node.importLimitKw()[t], node.overloadPricePerKwh()))
                  + Math.min(0, flowKw[t] + node.exportLimitKw()[t]));
      int[] binding =
          IntStream.range(0, periods)
              .filter(t -> Math.abs(here[t] - prices[node.parent()][t]) > least)
              .toArray();
      if (binding.length > 0) {
        nodes.add(new NodeShortage(i + 1, binding));
      }
    }
    return new Shortage(
        IntStream.range(0, periods)
            .filter(t -> Stream.of(prices).anyMatch(node -> Math.abs(node[t]) > least))
            .toArray(),
        unservedKw,
        Math.max(0, bound.value()),
        nodes);
  }

  /** The shortage in words. */
  public static String describe(Shortage shortage, Grid grid) {
    Horizon horizon = grid.horizon();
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
        + String.join(", ", stretches)
        + (shortage.nodes().isEmpty()
            ? ""
            : ", at "
                + Wording.list(
                    shortage.nodes().stream()
                        .map(node -> grid.network().get(node.node() - 1).id())
                        .toList()));
  }

  private static String number(double value) {
    return new BigDecimal(value).round(new MathContext(5)).stripTrailingZeros().toPlainString();
  }
}
