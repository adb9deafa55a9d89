package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.RoundBound;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Shortage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Solves the master problem afresh under the proven cuts, to confirm what the operator says that
 * they imply. The master problem's model is the operator's own.
 */
final class Proof {
  /**
   * The finest fraction of a bound to which it is confirmed. A run with a wider gap is confirmed to
   * that gap.
   */
  private static final double FINEST = 1e-6;

  private final FleetSums sums;
  private final Grid grid;
  private final NodeFleets fleet;

  private final List<Cut> cuts;
  private final CutPool pool = new CutPool();

  private final Duration limit;
  private final Tolerance tolerance;
  private final Gap solverGap;

  /** A proof under some of the cuts that these sums prove. */
  Proof(FleetSums sums, List<Cut> cuts, Duration limit) {
    this(sums, sums.grid(), cuts, limit);
  }

  private Proof(FleetSums sums, Grid grid, List<Cut> cuts, Duration limit) {
    this.sums = sums;
    this.grid = grid;
    fleet = fleets(sums.surveys(), Proof::limitsOf);
    this.cuts = cuts;

    this.limit = limit;
    tolerance = new Tolerance(Math.max(FINEST, sums.terms().gap()));
    solverGap = new Gap(tolerance.fraction());
    cuts.forEach(pool::add);
  }

  /** The same, of the plans that hold a step of an offer. */
  Proof holding(OfferAsked asked, double[] freeKw, double stepKw) {
    // Any price for missing the step proves a bound, and a steep one proves the best.
    double pricePerKwh = 100 * new Supply(grid, fleet).imbalancePrice() / grid.horizon().hours();
    return new Proof(
        sums, DerivedGrids.holding(grid, asked, freeKw, stepKw, pricePerKwh), cuts, limit);
  }

  private static FleetLimits limitsOf(SurveyedFleet node) {
    SurveyedFleet.Ranges kw = node.ranges();
    return new FleetLimits(
        kw.leastKw(), kw.mostKw(), kw.leastTotal(), kw.mostTotal(), node.leastCost());
  }

  private static NodeFleets fleets(
      Map<Integer, SurveyedFleet> surveys, Function<SurveyedFleet, FleetLimits> bounds) {
    return new NodeFleets(
        surveys.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, node -> bounds.apply(node.getValue()))),
        true);
  }

  /** The cheapest way to serve every device drawing as early as it can. */
  static MasterSolved serveEarliest(
      Grid grid, Map<Integer, SurveyedFleet> surveys, double gap, Duration limit) {
    NodeFleets fixed =
        fleets(surveys, node -> FleetLimits.around(node.earliestKw(), 0, node.earliestCost()));
    try (Master master = new Master(grid, fixed, new CutPool())) {
      return master.solveFully(new Gap(gap), limit);
    }
  }

  /**
   * Confirms that no plan costs less than a bound, and returns the tolerance that this holds to.
   * The result is empty if the cuts allow no plan at all: every bound would pass then.
   */
  OptionalDouble confirmBound(double bound) {
    double slack = tolerance.at(bound);
    if (fleet.nodes().size() > 1 && oneRoundProves(bound - slack)) {
      return OptionalDouble.of(slack);
    }
    try (Master master = new Master(grid, fleet, pool)) {
      Gap error = solverGap.part(0.5);
      var relaxed = master.solveLinear(null, error.part(0.25));
      if (relaxed.isEmpty()) {
        return OptionalDouble.empty();
      }
      if (relaxed.get().value() >= bound - slack) {
        return OptionalDouble.of(slack);
      }
      MasterSolved solved = solve(master, error);
      if (solved.infeasible()) {
        return OptionalDouble.empty();
      }
      if (requireNonNull(solved.lowerBound()) >= bound - slack) {
        return OptionalDouble.of(slack);
      }
      Plan cheaper = solved.plan();
      throw cheaper != null && cheaper.cost() < bound - slack / 2
          ? new Flaw(
              "the lower bound %s is false: the proven cuts allow a cost of %s",
              bound, cheaper.cost())
          : new Flaw(
              "the lower bound %s is not confirmed: the master problem proved only %s in the time allowed",
              bound, requireNonNull(solved.lowerBound()));
    }
  }

  /**
   * On a network, the cuts of a late round of prices are usually enough, and far quicker to solve.
   */
  private boolean oneRoundProves(double bound) {
    return cuts.stream()
        .filter(cut -> cut.costWeight() == 1)
        .collect(
            Collectors.groupingBy(
                cut -> -cut.round(),
                TreeMap::new,
                Collectors.toMap(Cut::node, cut -> cut, (one, same) -> one)))
        .values()
        .stream()
        .filter(round -> round.keySet().equals(fleet.nodes()))
        .flatMap(
            round ->
                RoundBound.of(grid, fleet, null, List.copyOf(round.values()), solverGap.part(0.125))
                    .stream())
        .anyMatch(solved -> solved.value() >= bound);
  }

  /** Confirms that no plan exists, and that at least the stated energy cannot be served. */
  void confirmShortage(Shortage shortage) {
    try (Master master = new Master(grid, fleet, pool)) {
      Flaw.require(
          master.solveFully(solverGap, limit).infeasible(),
          "it says that no plan exists, and the proven cuts do not rule one out");
    }
    try (Master elastic = new Master(Grids.elastic(grid, fleet), fleet.withoutOwnCosts(), pool)) {
      double leastKwh =
          elastic
              .solveLinear(null, solverGap)
              .orElseThrow(
                  () -> new Flaw("the cuts contradict each other, so they prove no shortage"))
              .value();
      Flaw.require(
          shortage.leastKwh() <= leastKwh + tolerance.at(leastKwh),
          "it states a shortage of %s kWh, and the proven cuts give %s",
          shortage.leastKwh(),
          leastKwh);
    }
  }

  private MasterSolved solve(Master master, Gap error) {
    if (sums.terms().method().projects()) {
      // The paper's methods log few cuts, and each of them dismissed a master solution.
      master.keep(cuts);
    }
    sums.hints().forEach(plan -> master.solveLinear(plan, error.part(0.25)));
    return master.solveFully(error, limit);
  }
}
