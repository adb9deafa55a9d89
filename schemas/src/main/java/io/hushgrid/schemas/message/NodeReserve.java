package io.hushgrid.schemas.message;

/**
 * The room that is left at one node for those who are missing.
 *
 * @param node Its number; 0 for the root.
 * @param standingKw What they go on drawing by their last schedules. Where it is negative, the
 *     export limits above them are lowered by it.
 * @param reserveKw What is added to the node's base load.
 */
public record NodeReserve(int node, double[] standingKw, double[] reserveKw) {}
