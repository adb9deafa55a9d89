package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.FleetSurvey;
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
 * The sizes that the method's constants are shares of, so that none depends on the currency, the
 * fleet or the length of a period.
 *
 * @param usual A usual price of one kW for a period.
 * @param steepest The highest that the grid itself names, penalties included.
 * @param bounds The count of bounds in the agents' barriers, m.
 * @param widthKw The fleet's range of power, summed over periods.
 * @param agents How many agents a node has on average.
 */
record PriceScale(double usual, double steepest, double bounds, double widthKw, double agents) {
  static PriceScale of(Grid grid, NodeFleets fleet, FleetSurvey survey) {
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
    return new PriceScale(
        usual > 0 ? usual : steepest / 4,
        steepest,
        Math.max(2, (double) survey.counts().bounds()),
        Math.max(1e-3, Arrays.stream(fleet.total().widthKw()).sum()),
        (double) survey.agents() / fleet.nodes().size());
  }
}
