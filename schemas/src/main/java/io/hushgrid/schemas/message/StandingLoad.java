package io.hushgrid.schemas.message;

/**
 * What one node's members draw if no new plan is adopted.
 *
 * @param node Its number; 0 for the root.
 * @param kw The sum of the totals that they last confirmed.
 * @param unplannedAgents For each period, how many of the expected households have no such total.
 */
public record StandingLoad(int node, double[] kw, int[] unplannedAgents) {}
