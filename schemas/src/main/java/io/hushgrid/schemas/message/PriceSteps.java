package io.hushgrid.schemas.message;

/**
 * What one more kW costs in a period, as a node's total moves away from the one that is held.
 *
 * @param changesKw The changes in the total at which the price steps up, ascending.
 * @param prices The price below the first of them, and then above each.
 */
public record PriceSteps(double[] changesKw, double[] prices) {}
