package io.hushgrid.auditor;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The grids that plans are checked against. The planner derives the same ones, and this does so
 * again on purpose: a reserve that the planner forgot would otherwise be missing here too.
 */
final class DerivedGrids {
  private DerivedGrids() {}

  /**
   * The announced grid, with the reserve for the agents that are absent from each node as part of
   * its base load.
   */
  static Grid withReserve(Grid grid, int[] absent) {
    List<NetworkNode> nodes = new ArrayList<>();
    for (NetworkNode node : grid.network()) {
      nodes.add(node.withBaseLoad(reserving(grid, node.baseLoadKw(), absent[nodes.size() + 1])));
    }
    return grid.withLoads(
        reserving(grid, grid.baseLoadKw(), absent[0]),
        grid.pvKw(),
        new double[grid.horizon().periods()],
        nodes);
  }

  private static double[] reserving(Grid grid, double[] baseKw, int agents) {
    return IntStream.range(0, baseKw.length)
        .mapToDouble(t -> baseKw[t] + grid.reserveKwPerAbsentAgent()[t] * agents)
        .toArray();
  }

  /**
   * The grid that a baseline is priced on if the true one cannot serve it. A limit that has a price
   * stays.
   */
  static Grid withUnlimitedImport(Grid grid) {
    double[] unlimitedKw = new double[grid.horizon().periods()];
    Arrays.fill(unlimitedKw, Double.POSITIVE_INFINITY);
    List<NetworkNode> nodes = new ArrayList<>();
    for (NetworkNode node : grid.network()) {
      Double price = node.overloadPricePerKwh();
      nodes.add(
          node.withLimits(
              price == null ? unlimitedKw : node.importLimitKw(), unlimitedKw, price, null));
    }
    Connection link = grid.connection();
    if (link != null && link.overloadPricePerKwh() == null) {
      link = link.withImportLimit(unlimitedKw, null);
    }
    return grid.withSupply(link, grid.generators())
        .withLoads(grid.baseLoadKw(), grid.pvKw(), grid.reserveKwPerAbsentAgent(), nodes);
  }
}
