package io.hushgrid.planning.method;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.Wave;
import java.util.List;
import java.util.Map;

/**
 * One round's totals from every group.
 *
 * @param byNode The totals of each node's groups, which were asked the same question.
 * @param waves The waves that stood at each node.
 */
public record FleetAnswers(Map<Integer, List<Answer>> byNode, Map<Integer, List<Wave>> waves) {
  /** One group's total, for what all have in common: the round, and the kind of question. */
  public Answer any() {
    return byNode.values().iterator().next().get(0);
  }

  /** The sum of a node's groups. */
  public Answer at(int node) {
    return Answer.sum(requireNonNull(byNode.get(node)));
  }
}
