package io.hushgrid.agent.flex;

import java.util.BitSet;

/** Working space for one answer, so that a greedy allocates nothing. */
public final class AnswerBuffers {
  /** A device's own point, within its window. */
  final long[] point;

  /** The power in each period that is neither taken nor given up yet. */
  final long[] undecided;

  /** The positions of the periods that have such power. */
  final BitSet open;

  AnswerBuffers(int periods) {
    point = new long[periods];
    undecided = new long[periods];
    open = new BitSet(periods + 1);
  }
}
