package io.hushgrid.operator.service.queue;

import io.hushgrid.result.ResultJson;
import io.hushgrid.schemas.AvroInline;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Submitted;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the list of runs says of one, but for where it stands. The file {@code run-index} keeps
 * these very fields.
 *
 * @param id The run's id.
 * @param number Counts the operator's runs from 1.
 * @param name What its caller called it; may be empty.
 * @param submittedAt When it was asked for.
 * @param horizon The periods that it plans.
 * @param method How it looks for the plan.
 * @param status How it ended, or {@code running}.
 * @param cost The cost of the adopted plan, if there is one.
 * @param dryRun Whether it is a trial.
 * @param metering Whether it meters a past period.
 */
@AvroInline
public record RunSummary(
    String id,
    long number,
    String name,
    Instant submittedAt,
    Horizon horizon,
    Method method,
    String status,
    @Nullable Double cost,
    boolean dryRun,
    boolean metering) {
  static RunSummary of(RunView run) {
    Submitted request = run.request();
    return new RunSummary(
        run.id(),
        request.number(),
        request.name(),
        request.at(),
        request.grid().horizon(),
        run.outcome().map(ended -> ended.effort().method()).orElse(request.terms().method()),
        run.result().status(),
        run.outcome().map(Outcome::plan).map(Plan::cost).orElse(null),
        ResultJson.isDryRun(run.purpose()),
        run.purpose() == Purpose.METERING);
  }
}
