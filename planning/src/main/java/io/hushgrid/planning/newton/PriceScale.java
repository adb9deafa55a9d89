package io.hushgrid.planning.newton;

import io.hushgrid.planning.supply.Demand;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sizes that the method's constants are multiples of, so that none depends on the currency, the
 * fleet or the length of a period.
 *
 * @param usual A usual price of one kW for a period.
 * @param steepest The highest that the grid itself names, penalties included.
 * @param inequalities How many the agents' barriers have, m.
 * @param widthKw The fleet's range of power, summed over periods.
 */
record PriceScale(double usual, double steepest, double inequalities, double widthKw) {
  double bounds() {
    return inequalities;
  }

  static PriceScale of(PricedProblem problem) {
    Grid grid = problem.grid();
    NodeFleets fleet = problem.fleet();
    double hours = grid.horizon().hours();
    Connection link = Grids.connectionOf(grid);
    Demand demand = new Demand(grid, fleet);
    double peakKw =
        IntStream.range(0, grid.horizon().periods())
            .mapToDouble(t -> demand.mostKw(0, t))
            .reduce(0, Math::max);
    DoubleSummaryStatistics bought =
        Arrays.stream(link.importPricePerKwh()).map(Math::abs).summaryStatistics();
    DoubleSummaryStatistics made =
        grid.generators().stream()
            .mapToDouble(unit -> Math.abs(SupplyProgram.meanCostPerKwh(unit)))
            .summaryStatistics();
    double penalty =
        Stream.concat(
                Stream.of(grid.shortfallPricePerKwh(), link.overloadPricePerKwh()),
                grid.network().stream().map(NetworkNode::overloadPricePerKwh))
            .mapToDouble(price -> price == null ? 0 : price)
            .max()
            .orElseThrow();
    double sold = Arrays.stream(link.exportPricePerKwh()).map(Math::abs).max().orElseThrow();
    double usual =
        (Math.max(bought.getAverage(), made.getAverage()) + link.quadraticCost() * peakKw / 2)
                * hours
            + link.peakPricePerKw() / grid.horizon().periods();
    double steepest =
        (Math.max(bought.getMax(), made.getMax())
                    + sold
                    + penalty
                    + 2 * link.quadraticCost() * peakKw)
                * hours
            + link.peakPricePerKw();
    // Where nothing has a price, any scale will do.
    steepest = steepest > 0 ? steepest : hours;
    Tuning.Scales scales = problem.tuning().scales();
    return new PriceScale(
        usual > 0 ? usual : scales.usual() * steepest,
        steepest,
        Math.max(2, (double) problem.survey().counts().inequalities()),
        Math.max(scales.leastWidthKw(), Arrays.stream(fleet.total().widthKw()).sum()));
  }
}
