package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Grids that follow from the announced one. */
public final class Grids {
  private Grids() {}

  /** The grid with no hard limit on import, if it has a connection at all, and none at any node. */
  public static Grid withoutImportLimit(Grid grid) {
    double[] unlimited = series(grid, t -> Double.POSITIVE_INFINITY);
    Connection link = grid.connection();
    return grid.withSupply(
            link == null || link.overloadPricePerKwh() != null
                ? link
                : link.withImportLimit(unlimited, null),
            grid.generators())
        .withLoads(
            grid.baseLoadKw(),
            grid.pvKw(),
            grid.reserveKwPerAbsentAgent(),
            grid.network().stream()
                .map(
                    node ->
                        node.withLimits(
                            node.overloadPricePerKwh() == null ? unlimited : node.importLimitKw(),
                            unlimited,
                            node.overloadPricePerKwh(),
                            null))
                .toList());
  }

  /** What a power can never pass: its limit, unless that has a price. */
  public static double hardLimitKw(double limitKw, @Nullable Double overloadPrice) {
    return overloadPrice == null ? limitKw : Double.POSITIVE_INFINITY;
  }

  /**
   * A grid that can serve anything, at a cost of 1 for each kWh that the given grid could not.
   *
   * <p>Generators can always stay on and spill, so what a grid can serve is a range in each period.
   * Here that range is free PV; import is then the unserved load, and export the stranded feed-in.
   */
  public static Grid elastic(Grid grid, NodeFleets fleet) {
    Supply supply = new Supply(grid, fleet);
    Demand demand = supply.demand;
    double[] sold =
        series(grid, t -> Math.min(supply.sold.mostKw[t], Math.max(0, -demand.leastKw(0, t)) + 1));
    double[] bought =
        series(grid, t -> Math.min(supply.bought.mostKw[t], supply.bought.neededKw[t] + 1));
    double[] unlimited = series(grid, t -> Double.POSITIVE_INFINITY);
    return grid.withCommitments(List.of())
        .withSupply(
            new Connection(series(grid, t -> 1), unlimited, series(grid, t -> -1), unlimited, 0, 0),
            List.of())
        .withLoads(
            series(grid, t -> grid.baseLoadKw()[t] + sold[t]),
            series(grid, t -> grid.pvKw()[t] + supply.generationKw(t) + bought[t] + sold[t]),
            series(grid, t -> 0),
            grid.network().stream()
                .map(
                    node ->
                        node.withLimits(
                            node.overloadPricePerKwh() == null ? node.importLimitKw() : unlimited,
                            node.exportOverloadPricePerKwh() == null
                                ? node.exportLimitKw()
                                : unlimited,
                            1.0,
                            1.0))
                .toList());
  }

  /** The grid's connection, which on an island carries nothing. */
  public static Connection connectionOf(Grid grid) {
    double[] zeros = new double[grid.horizon().periods()];
    return Objects.requireNonNullElse(
        grid.connection(), new Connection(zeros, zeros, zeros, zeros, 0, 0));
  }

  private static double[] series(Grid grid, IntToDoubleFunction value) {
    return series(grid.horizon().periods(), value);
  }

  static double[] series(int periods, IntToDoubleFunction value) {
    return IntStream.range(0, periods).mapToDouble(value).toArray();
  }
}
