package io.hushgrid.operator.rolling;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import java.time.Instant;
import java.util.Optional;

/**
 * A run whose plan the agents follow.
 *
 * @param id Its id.
 * @param grid Its grid.
 * @param announcedAt When it was announced.
 * @param hasTotals Whether its protocol has members keep the totals that they confirmed.
 * @param plan Its plan.
 * @param turnout Who took part, and the room that it left for the rest.
 */
public record AdoptedRun(
    String id,
    Grid grid,
    Instant announcedAt,
    boolean hasTotals,
    Plan plan,
    Outcome.Turnout turnout) {
  /** What those who were absent from a node went on drawing, if any were. */
  Optional<double[]> absentKwAt(int node) {
    return turnout.reserves().stream()
        .filter(reserve -> reserve.node() == node)
        .map(NodeReserve::standingKw)
        .findFirst();
  }
}
