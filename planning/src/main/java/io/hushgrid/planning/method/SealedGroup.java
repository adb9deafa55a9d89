package io.hushgrid.planning.method;

import io.hushgrid.protocol.cohort.Headcount;

/**
 * What planning needs to know of a group's cohort.
 *
 * @param number The group.
 * @param node The node that it is at.
 * @param size The size of its cohort.
 * @param waves How many waves have any of its households.
 */
public record SealedGroup(int number, int node, Headcount size, int waves) {}
