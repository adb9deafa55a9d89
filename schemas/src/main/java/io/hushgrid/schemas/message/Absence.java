package io.hushgrid.schemas.message;

import java.util.List;
import java.util.Locale;

/**
 * One pool that is missing from a run, or the gateways of one node that are missing for one cause.
 *
 * @param cause Why.
 * @param refusal The name of the rule, if it refused; otherwise empty.
 * @param node The id of the node that it is certified at; empty for the root.
 * @param pool Whether it is a pool.
 * @param blocks The pool's id, or those of the first {@link #MOST_BLOCKS} blocks.
 * @param members How many members.
 * @param agents How many households; for a pool, the last number that it gave.
 */
public record Absence(
    Absence.Cause cause,
    String refusal,
    String node,
    boolean pool,
    List<String> blocks,
    int members,
    int agents) {
  /** The most blocks that one entry names. */
  public static final int MOST_BLOCKS = 20;

  /** Why members are missing. A gateway shares the fate of its block. */
  public enum Cause {
    /** It did not enrol, or stopped answering. */
    ABSENT,
    /** It refused the run. */
    REFUSED,
    /** Its certificate is revoked or has expired. */
    REVOKED,
    /** A pool has too few households to hide them. */
    TOO_FEW_HOUSEHOLDS,
    /** Its group sent a false sum. */
    LEFT_OUT;

    /** The name in results and metrics. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
