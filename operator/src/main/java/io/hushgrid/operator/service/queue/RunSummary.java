package io.hushgrid.operator.service.queue;

import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Submitted;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One line of the list of runs.
 *
 * @param id The run's id.
 * @param number Counts the operator's runs from 1.
 * @param name What its caller called it; may be empty.
 * @param submittedAt When it was asked for.
 * @param horizon The periods that it plans.
 * @param method How it looks for the plan.
 * @param phase Where it stands.
 * @param status How it ended, or {@code running}.
 * @param cost The cost of the adopted plan, if there is one.
 * @param dryRun Whether it is a trial.
 */
public record RunSummary(
    String id,
    long number,
    String name,
    Instant submittedAt,
    Horizon horizon,
    Method method,
    RunStage phase,
    String status,
    @Nullable Double cost,
    boolean dryRun) {

  static RunSummary open(String id, Submitted request, RunStage phase) {
    return of(id, request, request.terms().method(), phase, "running", null);
  }

  static RunSummary ended(String id, Ended ended) {
    Plan plan = ended.outcome().plan();
    return of(
        id,
        ended.request(),
        Objects.requireNonNullElse(
            ended.outcome().effort().method(), ended.request().terms().method()),
        RunStage.ENDED,
        ended.outcome().status().label(),
        plan == null ? null : plan.cost());
  }

  private static RunSummary of(
      String id,
      Submitted request,
      Method method,
      RunStage phase,
      String status,
      @Nullable Double cost) {
    return new RunSummary(
        id,
        request.number(),
        request.name(),
        request.at(),
        request.grid().horizon(),
        method,
        phase,
        status,
        cost,
        request.terms().dryRun());
  }
}
