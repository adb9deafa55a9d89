package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.Shortages;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds out whether any plan exists, by pricing nothing but the energy that cannot be served. */
final class ShortageSearch implements AutoCloseable {
  private static final Gap MEASURED = new Gap(1e-3);
  private static final Gap NONE = new Gap(1e-7);

  final ConvexSearch convex;
  private final Grid grid;
  private final Master costMaster;
  private boolean proven;

  ShortageSearch(Grid grid, NodeFleets fleet, FleetSurvey survey, ConvexSearch cost) {
    this.grid = grid;
    costMaster = cost.master;
    convex =
        new ConvexSearch(
            Grids.elastic(grid, fleet), fleet.withoutOwnCosts(), survey, cost.pool, null);
  }

  /**
   * Whether it knows: either a schedule that can be served, or that there is none and by how much.
   */
  boolean isOver(boolean late) {
    double leastKwh = convex.bound(NONE);
    convex.improve(NONE);
    proven = costMaster.solveLinear(null, MEASURED).isEmpty();
    return late
        || convex.hasStalled()
        || (proven
            ? MEASURED.closes(leastKwh, convex.upperBound())
            : NONE.closes(0, convex.upperBound()));
  }

  Map<Integer, PricePoint> next() {
    return convex.next(proven ? MEASURED : NONE);
  }

  /** The end of a run that has no plan; nothing if there may be one. */
  Optional<Step> refutation(int round, Consumer<CutEvent> log) {
    if (!proven) {
      return Optional.empty();
    }
    Priced least =
        convex
            .master
            .solveLinear(null, MEASURED)
            .orElseThrow(
                () -> new ImpossibleTotalsException(round, "the cuts contradict each other"));
    costMaster.takeNewCuts().forEach(log);
    convex.master.takeNewCuts().forEach(log);
    log.accept(new MasterSolved(null, null, true));
    return Optional.of(
        new Step.Refute(
            Shortages.of(
                grid, least, convex.best().map(KnownSchedules.Mixed::plan).orElse(least.plan()))));
  }

  @Override
  public void close() {
    convex.close();
  }
}
