package io.hushgrid.protocol.run;

import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import org.jspecify.annotations.Nullable;

/** Where a group stands in a run. {@link GroupChain} has the moves between phases. */
public sealed interface Phase {
  /** The run is announced, and agents send their run keys. */
  record Enrolling() implements Phase {}

  /** Under protocol 2, the group's chain has begun, and its first cohort comes next. */
  record Opened() implements Phase {}

  /**
   * Some chunks of a cohort have come.
   *
   * @param chunks How many chunks the cohort has.
   * @param received How many have come.
   * @param members How many members they list.
   */
  record Sealing(int chunks, int received, int members) implements Phase {}

  /**
   * The cohort is whole, and answers queries.
   *
   * @param cohort The digest of its last chunk.
   */
  record Planning(Bytes cohort) implements Phase {}

  /**
   * A settlement stands, and the cohort may be asked to confirm it.
   *
   * @param cohort The digest of its last chunk.
   * @param settlement The digest of the settlement; null for a follower that does not keep it.
   */
  record Confirming(Bytes cohort, @Nullable Bytes settlement) implements Phase {}

  /**
   * The operator has signed a record that breaks a rule. Only the chain's end may follow.
   *
   * @param why The rule.
   */
  record Broken(Rejection why) implements Phase {}

  /** The chain has ended. */
  record Closed() implements Phase {}
}
