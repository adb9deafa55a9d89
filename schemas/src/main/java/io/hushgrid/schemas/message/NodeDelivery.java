package io.hushgrid.schemas.message;

/**
 * What the agents at a node, and at all below it, drew in a period, as means.
 *
 * @param id The node's id; empty for the root.
 * @param agents The households that were metered.
 * @param filledAgents About how many of those, the day before, had no reading and counted as
 *     planned.
 * @param deliveredKw What they drew.
 * @param plannedKw What they had confirmed.
 * @param plannedFlowKw The node's flow in the plan.
 * @param flowKw That flow, plus what they drew, less what they had confirmed.
 * @param importLimitKw Its limit; infinite where there is none.
 */
public record NodeDelivery(
    String id,
    int agents,
    int filledAgents,
    double deliveredKw,
    double plannedKw,
    double plannedFlowKw,
    double flowKw,
    double importLimitKw) {
  /** By how much the flow passed the limit, or 0. */
  public double overloadKw() {
    return Math.max(0, flowKw - importLimitKw);
  }
}
