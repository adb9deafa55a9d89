package io.hushgrid.operator.service;

import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.operator.service.queue.Idempotency;
import io.hushgrid.operator.service.queue.QueueLimits;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Terms;
import java.util.Optional;

/** Puts scheduled runs in the same queue as any other. */
final class QueuedRuns implements Replanner.Runs {
  private final RunQueue runQueue;
  private final Terms terms;

  QueuedRuns(RunQueue runQueue, Terms terms) {
    this.runQueue = runQueue;
    this.terms = terms;
  }

  @Override
  public boolean busy() {
    return runQueue.list(Long.MAX_VALUE, QueueLimits.MAX_QUEUED_RUNS + 1).stream()
        .anyMatch(run -> run.phase() != RunStage.ENDED);
  }

  @Override
  public Optional<PlanInForce> inForce() {
    return runQueue
        .planInForce()
        .map(run -> new PlanInForce(run.request().grid(), run.result().plan().orElseThrow()));
  }

  /** The horizon alone makes the request the same, so a restart plans none twice. */
  @Override
  public void start(Grid grid) {
    Horizon horizon = grid.horizon();
    runQueue.submit(
        grid,
        terms,
        "Scheduled for " + horizon.format(horizon.start()),
        Idempotency.of("hushgrid/rolling/" + horizon.start()));
  }

  @Override
  public boolean carriesPeak() {
    return terms.protocol().hasFullGrid();
  }
}
