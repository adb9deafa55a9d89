package io.hushgrid.schemas.message;

import org.jspecify.annotations.Nullable;

/**
 * Ends a group's chain. Nothing more is asked of the group in this run.
 *
 * @param leftOut Why the run goes on without the group; null if the run itself is ending.
 */
public record GroupClosed(@Nullable GroupLeftOut leftOut) implements RoundEvent {
  /** The end of a group's chain at the end of its run. */
  public GroupClosed() {
    this(null);
  }
}
