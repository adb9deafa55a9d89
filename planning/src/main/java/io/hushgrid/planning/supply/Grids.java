package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Grids that follow from the announced one. */
public final class Grids {
  private Grids() {}

  /** The grid with the reserve for agents who are left out added to its base load. */
  public static Grid reserving(Grid grid, int agentsLeftOut) {
    double[] base =
        series(grid, t -> grid.baseLoadKw()[t] + agentsLeftOut * grid.reserveKwPerAbsentAgent()[t]);
    return new Grid(
        grid.horizon(),
        base,
        grid.pvKw(),
        series(grid, t -> 0),
        grid.connection(),
        grid.generators());
  }

  /** The grid with no limit on import, if it has a connection at all. */
  public static Grid withoutImportLimit(Grid grid) {
    Connection link = grid.connection();
    return link == null
        ? grid
        : new Grid(
            grid.horizon(),
            grid.baseLoadKw(),
            grid.pvKw(),
            grid.reserveKwPerAbsentAgent(),
            new Connection(
                link.importPricePerKwh(),
                series(grid, t -> Double.POSITIVE_INFINITY),
                link.exportPricePerKwh(),
                link.exportLimitKw(),
                link.peakPricePerKw(),
                link.quadraticCost()),
            grid.generators());
  }

  /**
   * A grid that can serve anything, at a cost of 1 for each kWh that the given grid could not.
   *
   * <p>Generators can always stay on and spill, so what a grid can serve is a range in each period.
   * Here that range is free PV; import is then the unserved load, and export the stranded feed-in.
   */
  public static Grid elastic(Grid grid, FleetBounds fleet) {
    Connection link =
        grid.connection() == null ? noConnection(grid.horizon().periods()) : grid.connection();
    double[] base = grid.baseLoadKw();
    double[] sold =
        series(
            grid,
            t -> Math.min(link.exportLimitKw()[t], Math.max(0, -base[t] - fleet.leastKw()[t]) + 1));
    double[] bought =
        series(
            grid,
            t -> Math.min(link.importLimitKw()[t], Math.max(0, base[t] + fleet.mostKw()[t]) + 1));
    double[] unlimited = series(grid, t -> Double.POSITIVE_INFINITY);
    return new Grid(
        grid.horizon(),
        series(grid, t -> base[t] + sold[t]),
        series(grid, t -> grid.pvKw()[t] + generationKw(grid, t) + bought[t] + sold[t]),
        series(grid, t -> 0),
        new Connection(series(grid, t -> 1), unlimited, series(grid, t -> -1), unlimited, 0, 0),
        List.of());
  }

  /** The most that the generators can give in a period. */
  static double generationKw(Grid grid, int period) {
    return grid.generators().stream()
        .filter(
            unit -> unit.initiallyOn() || period >= MinimumTimes.of(unit, grid.horizon()).initial())
        .mapToDouble(Generator::maxKw)
        .sum();
  }

  /** An island's connection. */
  static Connection noConnection(int periods) {
    double[] zeros = new double[periods];
    return new Connection(zeros, zeros, zeros, zeros, 0, 0);
  }

  private static double[] series(Grid grid, IntToDoubleFunction value) {
    return IntStream.range(0, grid.horizon().periods()).mapToDouble(value).toArray();
  }
}
