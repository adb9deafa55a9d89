package io.hushgrid.operator.run;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PublishedPlan;
import java.util.List;

/** What pipelines are told of an adopted plan. */
final class PlanRecords {
  private PlanRecords() {}

  /** The records for the plans and the nodes topic. A trial has none. */
  static List<Envelope> of(RunState run, SigningKey operator) {
    Recorded<Outcome> ended = run.outcome().orElseThrow();
    Outcome outcome = ended.message();
    Plan plan = outcome.plan();
    if (plan == null || !run.announcement().terms().purpose().isAdopted()) {
      return List.of();
    }
    Grid grid = run.announcement().grid();
    Envelope total =
        Envelope.sign(
            Topic.PLANS,
            new AdoptedPlan(
                run.runId(),
                ended.digest(),
                grid.horizon(),
                PublishedPlan.of(plan),
                outcome.turnout().agents(),
                outcome.turnout().agentsLeftOut()),
            operator);
    return grid.network().isEmpty()
        ? List.of(total)
        : List.of(
            total,
            Envelope.sign(
                Topic.NODES, AdoptedFlows.of(run.runId(), ended.digest(), grid, plan), operator));
  }
}
