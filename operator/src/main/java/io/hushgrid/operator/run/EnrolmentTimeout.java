package io.hushgrid.operator.run;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.EnrolmentTracker;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.Terms;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When the operator seals its first cohorts. Time is counted from when this process first looks, so
 * the wait starts afresh after an outage.
 */
final class EnrolmentTimeout {
  /** What enrolment calls for. */
  enum Due {
    NOTHING,
    SEAL,
    GIVE_UP
  }

  private @Nullable Instant since;
  private @Nullable Instant closedAt;
  private @Nullable EnrolmentClosed closed;

  /** Takes the aggregator's list. Of several, the first counts. */
  void heard(EnrolmentClosed list) {
    Rejection.require(closed == null, Reason.DUPLICATE, "enrolment has been closed");
    closed = list;
  }

  Due due(Announcement run, EnrolmentTracker enrolments, Instant now) {
    since = since == null ? now : since;
    Terms terms = run.terms();
    Instant deadline = since.plus(terms.enrolmentDeadline());
    if (!terms.protocol().provesEnrolment()) {
      boolean everyone = run.fleetSize() > 0 && enrolments.heard() >= run.fleetSize();
      return everyone || !now.isBefore(deadline) ? Due.SEAL : Due.NOTHING;
    }
    if (closed == null) {
      return now.isBefore(
              deadline.plus(terms.roundDeadline().multipliedBy(RoundTimeout.UNANSWERED_DEADLINES)))
          ? Due.NOTHING
          : Due.GIVE_UP;
    }
    // It may never count all that the aggregator did, if its revocation list is the newer one.
    closedAt = closedAt == null ? now : closedAt;
    boolean caughtUp =
        enrolments.heard() >= closed.heard() && enrolments.hasHeardAllOf(closed.blocks());
    return caughtUp || !now.isBefore(closedAt.plus(terms.enrolmentDeadline()))
        ? Due.SEAL
        : Due.NOTHING;
  }
}
