package io.hushgrid.schemas.message;

import java.util.Locale;

/** A fault that a group's sum shows, though the sum is possible. Masks hide which member has it. */
public enum GroupFault {
  /** A member says that it cannot follow a plan, although it has committed to its patterns. */
  CANNOT_FOLLOW,
  /** The curvature or the drift cannot be true. */
  FALSE_CURVATURE;

  /** The name in results and metrics. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A clause that names the group. */
  public String warning(int group, int firstRound) {
    return switch (this) {
      case CANNOT_FOLLOW ->
          "a member of group "
              + group
              + " said that it cannot follow a plan within its own patterns, first in round "
              + firstRound;
      case FALSE_CURVATURE ->
          "group "
              + group
              + " sent curvature that cannot be true, first in round "
              + firstRound
              + ", and it was ignored";
    };
  }
}
