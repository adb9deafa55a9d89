package io.hushgrid.operator.run;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.EnrolmentTracker;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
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
    /** The aggregator has signed no list. */
    GIVE_UP,
    /** The operator has not read all the enrolments of the list. */
    BEHIND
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
    Duration patience = terms.roundDeadline().multipliedBy(RoundTimeout.UNANSWERED_DEADLINES);
    if (closed == null) {
      return now.isBefore(deadline.plus(patience)) ? Due.NOTHING : Due.GIVE_UP;
    }
    closedAt = closedAt == null ? now : closedAt;
    Instant readBy = closedAt.plus(terms.enrolmentDeadline());
    if (!enrolments.hasRunKeysOf(closed.blocks())) {
      // Sealing without a listed block would show the sums of the rest, and fail the audit.
      return now.isBefore(readBy.plus(patience)) ? Due.NOTHING : Due.BEHIND;
    }
    // It may never count all that the aggregator did, if its revocation list is the newer one.
    return enrolments.heard() >= closed.heard() || !now.isBefore(readBy) ? Due.SEAL : Due.NOTHING;
  }
}
