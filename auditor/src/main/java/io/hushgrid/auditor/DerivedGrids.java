package io.hushgrid.auditor;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import java.util.Arrays;

/** The grids that plans are checked against, derived without the operator's code. */
final class DerivedGrids {
  private DerivedGrids() {}

  /** The announced grid, with the reserve for the agents left out as part of its base load. */
  static Grid withReserve(Grid grid, int agentsLeftOut) {
    double[] baseKw = grid.baseLoadKw().clone();
    for (int t = 0; t < baseKw.length; t++) {
      baseKw[t] += grid.reserveKwPerAbsentAgent()[t] * agentsLeftOut;
    }
    return new Grid(
        grid.horizon(),
        baseKw,
        grid.pvKw(),
        new double[baseKw.length],
        grid.connection(),
        grid.generators());
  }

  /** The grid that a baseline is priced on if the true one cannot serve it. */
  static Grid withUnlimitedImport(Grid grid) {
    Connection connection = grid.connection();
    if (connection == null) {
      return grid;
    }
    double[] unlimitedKw = new double[grid.horizon().periods()];
    Arrays.fill(unlimitedKw, Double.POSITIVE_INFINITY);
    return new Grid(
        grid.horizon(),
        grid.baseLoadKw(),
        grid.pvKw(),
        grid.reserveKwPerAbsentAgent(),
        new Connection(
            connection.importPricePerKwh(),
            unlimitedKw,
            connection.exportPricePerKwh(),
            connection.exportLimitKw(),
            connection.peakPricePerKw(),
            connection.quadraticCost()),
        grid.generators());
  }
}
