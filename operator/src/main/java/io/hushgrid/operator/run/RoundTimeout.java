package io.hushgrid.operator.run;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.NotDue;
import io.hushgrid.schemas.message.RollCall;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The operator's patience with one round.
 *
 * <p>An aggregator that is working through a backlog names fewer members at each roll call, so its
 * delay costs nobody their place. Once two calls in a row name the same ones, the next asks them to
 * send their shares again, since an aggregator that fails over may have had no room for them. They
 * count as gone if the call after that still names them. Time is counted from when this process
 * first looks, so deadlines start afresh after an outage.
 */
final class RoundTimeout {
  /** For how many deadlines the aggregator may be silent. */
  static final int UNANSWERED_DEADLINES = 20;

  private static final int REPEATS_TO_RESEND = 1;
  private static final int REPEATS_TO_SEAL = 3;

  /** What the round calls for. */
  enum Due {
    NOTHING,
    ROLL_CALL,
    SEAL_AGAIN,
    GIVE_UP
  }

  private final Duration deadline;
  private @Nullable Instant since;
  private int attempt;
  private int callsMadeHere;
  private boolean calling;
  private Bytes missing = Bytes.EMPTY;
  private int repeats;

  RoundTimeout(Duration deadline) {
    this.deadline = deadline;
  }

  void called(RollCall call, boolean here) {
    attempt = call.attempt();
    calling = here;
    callsMadeHere += here ? 1 : 0;
    since = null;
  }

  /** The aggregator had the query later than the operator sent it, and counts from then. */
  void heard(NotDue early) {
    answered(early.attempt());
    repeats = 0;
    missing = Bytes.EMPTY;
  }

  void heard(Missing report) {
    answered(report.attempt());
    repeats = report.places().equals(missing) ? repeats + 1 : 0;
    missing = report.places();
  }

  private void answered(int call) {
    Rejection.require(calling && call == attempt, Reason.LATE, "the roll call has been answered");
    calling = false;
    since = null;
  }

  Due due(Instant now) {
    since = since == null ? now : since;
    if (repeats >= REPEATS_TO_SEAL) {
      return Due.SEAL_AGAIN;
    }
    if (repeats == REPEATS_TO_RESEND && !calling) {
      return Due.ROLL_CALL;
    }
    Duration patience =
        calling
            ? deadline.multipliedBy(UNANSWERED_DEADLINES)
            : callsMadeHere == 0 ? deadline : deadline.dividedBy(4);
    if (Duration.between(since, now).compareTo(patience) < 0) {
      return Due.NOTHING;
    }
    return calling ? Due.GIVE_UP : Due.ROLL_CALL;
  }

  RollCall nextCall(int round) {
    return new RollCall(round, attempt + 1, repeats == REPEATS_TO_RESEND ? missing : Bytes.EMPTY);
  }

  /** The places that the last roll call named. */
  BitSet missing() {
    return BitSet.valueOf(missing.toArray());
  }
}
