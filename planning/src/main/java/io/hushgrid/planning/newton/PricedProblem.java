package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.schemas.message.Grid;

/**
 * What a search is given, and never changes.
 *
 * @param fleet The limits of each node's agents.
 * @param survey The survey of all the nodes together.
 */
record PricedProblem(Grid grid, NodeFleets fleet, FleetSurvey survey, Tuning tuning) {
  /** The problem in which nothing has a price but the energy that cannot be served. */
  PricedProblem elastic() {
    return new PricedProblem(Grids.elastic(grid, fleet), fleet.withoutOwnCosts(), survey, tuning);
  }

  Supply supply() {
    return new Supply(grid, fleet);
  }

  /** Whether any device has a rule that is not convex. */
  boolean hasRules() {
    return survey.counts().rules() > 0;
  }
}
