package io.hushgrid.schemas.message;

import io.hushgrid.schemas.AvroName;

/**
 * Who masks with whom across blocks.
 *
 * @param rule How the number of ring neighbours is chosen.
 * @param count The number of ring neighbours under FIXED, even and at least 2; otherwise 0.
 * @param colluding The fraction of agents assumed to collude with the operator, under AUTO.
 */
public record Neighbours(
    NeighbourRule rule, int count, @AvroName("colludingShare") double colluding) {
  /** Enough neighbours to withstand a fifth of the fleet colluding. */
  public static final Neighbours AUTO = new Neighbours(NeighbourRule.AUTO, 0, 0.2);

  /** Everyone masks with everyone, which is the paper's guarantee. */
  public static final Neighbours ALL = new Neighbours(NeighbourRule.ALL, 0, 0.2);

  /** Refuses a rule that gives no ring. */
  public Neighbours {
    if (rule == NeighbourRule.FIXED && (count < 2 || count % 2 != 0)) {
      throw new IllegalArgumentException(
          "the number of neighbours must be even and at least 2, not " + count);
    }
    if (!(colluding > 0 && colluding < 1)) {
      throw new IllegalArgumentException(
          "the colluding share must lie between 0 and 1, not " + colluding);
    }
  }

  /** A stated number of neighbours, half of them on each side. */
  public static Neighbours fixed(int count) {
    return new Neighbours(NeighbourRule.FIXED, count, AUTO.colluding);
  }
}
