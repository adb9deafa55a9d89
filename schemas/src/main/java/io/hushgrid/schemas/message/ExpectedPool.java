package io.hushgrid.schemas.message;

/**
 * A pool that is certified, or still follows a plan.
 *
 * @param block Its id.
 * @param node The number of its node; 0 for the root.
 * @param agents The last number of households that it gave.
 */
public record ExpectedPool(String block, int node, int agents) {}
