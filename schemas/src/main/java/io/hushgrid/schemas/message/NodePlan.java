package io.hushgrid.schemas.message;

/**
 * What one node of the network does in each period.
 *
 * @param flowKw The power into it; negative for power out of it.
 * @param aggregateKw The total of its own agents.
 * @param congestionPricePerKwh How much more a kWh is worth here than at the node above.
 */
public record NodePlan(double[] flowKw, double[] aggregateKw, double[] congestionPricePerKwh) {}
