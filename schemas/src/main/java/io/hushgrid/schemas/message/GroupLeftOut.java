package io.hushgrid.schemas.message;

import org.jspecify.annotations.Nullable;

/**
 * A group that the run went on without. With neither cause, its members were missing or refused.
 *
 * @param group Its number.
 * @param impossible Whether a sum of it was one that no honest fleet could give.
 * @param fault The fault that its last sum showed; null if it showed none.
 */
public record GroupLeftOut(int group, boolean impossible, @Nullable GroupFault fault) {
  /** A group that was left out for a cause that protocol 2 knows. */
  public GroupLeftOut(int group, boolean impossible) {
    this(group, impossible, null);
  }
}
