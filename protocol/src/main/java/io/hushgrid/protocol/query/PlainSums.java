package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Wave;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** A fleet that gives each node's total in the clear, with no masks, signatures or records. */
public interface PlainSums {
  /** How many agents each node has, in the nodes' order. A node with none is left out. */
  Map<Integer, Integer> agentsByNode();

  /**
   * Starts a node's agents afresh. This comes before its first question.
   *
   * @param waveOf the wave in which an agent has committed, by its place at the node
   */
  void commit(int node, IntFunction<Optional<Wave>> waveOf);

  /** The total of a node's answers to any question but a confirmation. */
  long[] answer(int node, Question question);

  /** The total with which a node confirms its part of a settlement. */
  long[] confirm(int node, Disaggregation part);
}
