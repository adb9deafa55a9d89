package io.hushgrid.schemas.message;

/**
 * The households' own word on their tariffs, summed.
 *
 * @param billCost Their bills under the plan.
 * @param compensation What the plan costs them beyond planning alone.
 * @param plausible Whether the other sums allow that compensation.
 */
public record Bills(double billCost, double compensation, boolean plausible) {}
