package io.hushgrid.planning;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.SealedGroup;
import java.util.List;

/**
 * What one node's groups have answered in a run under chain. It says nothing of the grid or of
 * other nodes, so it stays true for as long as these groups keep their members.
 *
 * @param groups The groups at the node.
 * @param rounds The sum of their answers in each round, oldest first.
 */
public record NodeSums(List<SealedGroup> groups, List<Answer> rounds) {}
