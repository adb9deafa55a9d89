package io.hushgrid.operator.service;

import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.operator.service.desk.Desk;
import io.hushgrid.operator.service.desk.DeskLimits;
import io.hushgrid.operator.service.desk.Idempotency;
import io.hushgrid.operator.service.desk.Phase;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Terms;
import java.util.Optional;

/** Puts scheduled runs in the same queue as any other. */
final class DeskRuns implements Replanner.Runs {
  private final Desk desk;
  private final Terms terms;

  DeskRuns(Desk desk, Terms terms) {
    this.desk = desk;
    this.terms = terms;
  }

  @Override
  public boolean busy() {
    return desk.list(Long.MAX_VALUE, DeskLimits.MAX_QUEUED_RUNS + 1).stream()
        .anyMatch(run -> run.phase() != Phase.ENDED);
  }

  @Override
  public Optional<PlanInForce> inForce() {
    return desk.planInForce()
        .map(run -> new PlanInForce(run.request().grid(), run.result().plan().orElseThrow()));
  }

  /** The horizon alone makes the request the same, so a restart plans none twice. */
  @Override
  public void start(Grid grid) {
    Horizon horizon = grid.horizon();
    desk.submit(
        grid,
        terms,
        "Scheduled for " + horizon.format(horizon.start()),
        Idempotency.of("hushgrid/rolling/" + horizon.start()));
  }
}
