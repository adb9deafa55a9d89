package io.hushgrid.schemas.message;

/**
 * Proposes a plan. Agents act on it only once the run has ended by adopting it.
 *
 * @param plan The plan.
 * @param disaggregation How each agent finds its own part.
 * @param status OPTIMAL or FEASIBLE: how the run ends if the plan is confirmed.
 */
public record Settlement(Plan plan, Disaggregation disaggregation, Status status)
    implements RoundEvent {}
