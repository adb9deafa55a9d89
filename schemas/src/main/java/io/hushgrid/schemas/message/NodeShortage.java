package io.hushgrid.schemas.message;

/**
 * A node whose limits are among those that cannot be met.
 *
 * @param node Its number, from 1.
 * @param periods The periods in which they bind, ascending from 0.
 */
public record NodeShortage(int node, int[] periods) {}
