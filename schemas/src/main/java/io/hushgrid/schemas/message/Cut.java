package io.hushgrid.schemas.message;

/**
 * An inequality, normal * aggregateKw ≤ bound, that holds for every total that the cohort can draw.
 *
 * @param round The round whose sum proves it.
 * @param index Which ordering or direction of that round's query, from 0.
 * @param prefix How many leading coordinates of that ordering it covers; 0 for any other question.
 * @param normal One coefficient per period.
 * @param bound The cohort's support value along the normal.
 * @param node The node whose agents it bounds; 0 for the root.
 * @param costWeight 1 if those agents' own cost is taken off the left side, and otherwise 0.
 */
public record Cut(
    int round, int index, int prefix, double[] normal, double bound, int node, double costWeight) {}
