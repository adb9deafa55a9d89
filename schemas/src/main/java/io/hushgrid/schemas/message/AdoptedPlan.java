package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A record of the plans topic, signed by the operator, for whoever is downstream.
 *
 * @param runId The run that this record belongs to.
 * @param outcome The digest of the record that ended the run and adopted the plan.
 * @param horizon The periods of the plan.
 * @param plan The plan.
 * @param agents How many agents follow it.
 * @param agentsLeftOut How many known agents do not.
 */
public record AdoptedPlan(
    String runId, Bytes outcome, Horizon horizon, PublishedPlan plan, int agents, int agentsLeftOut)
    implements Message {}
