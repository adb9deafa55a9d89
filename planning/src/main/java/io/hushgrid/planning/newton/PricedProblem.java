package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import java.util.Arrays;
import java.util.Map;

/**
 * What a search is given, and never changes.
 *
 * @param fleet The limits of each node's agents.
 * @param survey The survey of all the nodes together.
 * @param agents How many each node has.
 * @param relaxesRules Whether the plan is only priced, so that no device need keep its rules.
 */
record PricedProblem(
    Grid grid,
    NodeFleets fleet,
    FleetSurvey survey,
    Map<Integer, Integer> agents,
    Tuning tuning,
    boolean relaxesRules) {
  /** The problem in which nothing has a price but the energy that cannot be served. */
  PricedProblem elastic() {
    return new PricedProblem(
        Grids.elastic(grid, fleet), fleet.withoutOwnCosts(), survey, agents, tuning, relaxesRules);
  }

  int agentsAt(int node) {
    return requireNonNull(agents.get(node));
  }

  Supply supply() {
    return new Supply(grid, fleet);
  }

  /** Whether any device has a rule that is not convex. */
  boolean hasRules() {
    return !relaxesRules && survey.counts().rules() > 0;
  }

  /** By how much a plan may miss a node's total: a part of what rounding is allowed. */
  double giveKw() {
    return tuning.programs().give() * survey.roundingKw() / fleet.nodes().size();
  }

  /** The power of a usual move: half of what an agent can draw. */
  double moveKw() {
    return survey.limits().peakKw() / survey.size().agents() / 2;
  }

  /** Whether waves are to be expected: for a rule, or for stores that are paid to waste energy. */
  boolean mayCommit() {
    return hasRules()
        || (survey.counts().needPrices() > 0
            && Arrays.stream(survey.limits().leastKw()).anyMatch(kw -> kw < 0)
            && Arrays.stream(Grids.connectionOf(grid).importPricePerKwh())
                .anyMatch(price -> price < 0));
  }

  /** More than any supply could miss a node's total by, whatever its binaries. */
  double widestKw() {
    double loadKw = Arrays.stream(grid.baseLoadKw()).map(Math::abs).max().orElseThrow();
    for (NetworkNode node : grid.network()) {
      loadKw += Arrays.stream(node.baseLoadKw()).map(Math::abs).max().orElseThrow();
    }
    return 1 + 2 * (survey.limits().peakKw() + loadKw);
  }
}
