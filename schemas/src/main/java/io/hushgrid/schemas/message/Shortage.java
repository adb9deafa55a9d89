package io.hushgrid.schemas.message;

import java.util.List;

/**
 * Why no plan exists.
 *
 * @param periods The periods whose limits together cannot be met, ascending from 0.
 * @param unservedKw For each period of the horizon, load left unserved in a plan that leaves the
 *     least; negative for feed-in that has nowhere to go.
 * @param leastKwh A proven lower bound on the energy unserved or not absorbed, in any plan.
 * @param nodes The nodes whose limits bind.
 */
public record Shortage(
    int[] periods, double[] unservedKw, double leastKwh, List<NodeShortage> nodes) {}
