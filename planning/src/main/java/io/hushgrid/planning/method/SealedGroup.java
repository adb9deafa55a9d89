package io.hushgrid.planning.method;

/**
 * What planning needs to know of a group's cohort.
 *
 * @param number The group.
 * @param node The node that it is at.
 * @param agents The size of its cohort.
 * @param waves How many waves have any of its blocks.
 */
public record SealedGroup(int number, int node, int agents, int waves) {}
