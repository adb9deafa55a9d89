package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.Ask;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.CohortChunks;
import io.hushgrid.protocol.query.Questions;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the operator has said in one run. It is public data, and rebuilt by replay. */
final class RunLog {
  /** Bounds the memory that a run can take. The paper's methods need tens of thousands. */
  private static final int MAX_RECORDS = 1 << 21;

  /** A resent share costs no budget, so there is a bound on them. */
  private static final int MAX_RESENDS_A_ROUND = 3;

  /** A message, with the digest of its record. */
  record Said<T>(T what, Bytes digest) {}

  final String runId;
  final Announcement announcement;
  final Bytes digest;

  private final Set<Bytes> seen = new HashSet<>();
  private final CohortChunks chunks = new CohortChunks();
  private final List<Projection> projections = new ArrayList<>();
  private final BitSet resend = new BitSet();
  private int resends;
  private Bytes head;
  private int round;
  private int lastProjectionRound;
  private boolean enrolling = true;
  private @Nullable Cohort cohort;
  private @Nullable Said<Query> query;
  private @Nullable Said<Settlement> settlement;
  private @Nullable Refusal breach;
  private @Nullable Outcome outcome;

  RunLog(String runId, Announcement announcement, Bytes digest) {
    this.runId = runId;
    this.announcement = announcement;
    this.digest = digest;
    head = digest;
    seen.add(digest);
  }

  /**
   * Takes the run's next record. One that continues the chain but breaks a rule is the operator's
   * own doing, and becomes the run's breach.
   *
   * @throws Rejection if it does not continue the chain
   */
  void append(RoundRecord record, Bytes recordDigest) {
    Rejection.require(!seen.contains(recordDigest), Reason.DUPLICATE, "the record was seen before");
    Rejection.require(outcome == null, Reason.LATE, "the run has ended");
    Rejection.require(
        record.previous().equals(head),
        Reason.BROKEN_CHAIN,
        "the record does not follow the run's last");
    head = recordDigest;
    if (record.event() instanceof Outcome ended) {
      outcome = ended;
    } else if (breach == null) {
      seen.add(recordDigest);
      try {
        Rejection.require(
            seen.size() <= MAX_RECORDS, Reason.TOO_MANY_QUESTIONS, "the run is endless");
        take(record.event(), recordDigest);
      } catch (Rejection broken) {
        breach =
            new Refusal(
                broken.reason().label(),
                record.event() instanceof Query asked ? asked.round() : round);
      }
    }
  }

  private void take(RoundEvent event, Bytes recordDigest) {
    if (event instanceof CohortChunk chunk) {
      enrolling = false;
      cohort = null;
      query = null;
      settlement = null;
      projections.clear();
      cohort = chunks.add(chunk, recordDigest).orElse(null);
    } else if (event instanceof Query asked) {
      ask(asked);
      round = asked.round();
      query = new Said<>(asked, recordDigest);
      resend.clear();
      resends = 0;
    } else if (event instanceof Settlement proposed) {
      Rejection.require(cohort != null, Reason.OUT_OF_ORDER, "a settlement needs a cohort");
      Questions.check(proposed.disaggregation(), announcement.terms().method(), periods());
      Rejection.require(
          !(proposed.disaggregation() instanceof LastIterate last)
              || (!projections.isEmpty() && last.round() == lastProjectionRound),
          Reason.OUT_OF_ORDER,
          "the settlement does not name the last projection");
      query = null;
      settlement = new Said<>(proposed, recordDigest);
    } else if (event instanceof RollCall call) {
      if (call.round() == round && call.resend().length() > 0 && resends++ < MAX_RESENDS_A_ROUND) {
        resend.or(BitSet.valueOf(call.resend().toArray()));
      }
    } else {
      throw new Rejection(Reason.OUT_OF_ORDER, "a run is announced once");
    }
  }

  private void ask(Query asked) {
    Rejection.require(asked.round() > round, Reason.ROUND_REUSED, "rounds must ascend from 1");
    Rejection.require(
        cohort != null && cohort.digest().equals(asked.cohort()),
        Reason.OUT_OF_ORDER,
        "the query is not for the present cohort");
    Questions.check(asked.question(), announcement.terms().method(), periods());
    if (asked.question() instanceof Confirmation confirmation) {
      Rejection.require(
          settlement != null && settlement.digest.equals(confirmation.settlement()),
          Reason.OUT_OF_ORDER,
          "the confirmation is not of the latest settlement");
    } else if (asked.question() instanceof Projection step) {
      projections.add(step);
      lastProjectionRound = asked.round();
      settlement = null;
    }
  }

  /** The latest query unpacked. A confirmation stands for its settlement. */
  Ask unpack(Query asked) {
    return asked.question() instanceof Confirmation
        ? Ask.of(requireNonNull(settlement).what.disaggregation(), periods())
        : Ask.of(asked.question(), periods());
  }

  /** The run's last query, if it confirmed the very settlement that the run has adopted. */
  Optional<Said<Query>> adoptedConfirmation() {
    if (breach != null
        || outcome == null
        || !(outcome.status() == Status.OPTIMAL || outcome.status() == Status.FEASIBLE)) {
      return Optional.empty();
    }
    Bytes adopted = outcome.settlement();
    return query()
        .filter(
            last ->
                last.what.question() instanceof Confirmation asked
                    && asked.settlement().equals(adopted));
  }

  Horizon horizon() {
    return announcement.grid().horizon();
  }

  private int periods() {
    return horizon().periods();
  }

  int round() {
    return round;
  }

  boolean isEnrolling() {
    return enrolling;
  }

  /** Every projection that the present cohort has been asked, in order. */
  List<Projection> projections() {
    return Collections.unmodifiableList(projections);
  }

  Optional<Cohort> cohort() {
    return Optional.ofNullable(cohort);
  }

  /** The latest query, unless a settlement or another cohort has followed it. */
  Optional<Said<Query>> query() {
    return Optional.ofNullable(query);
  }

  /** The places whose shares of the latest query have been asked for again, since the last look. */
  BitSet takeResends() {
    BitSet places = (BitSet) resend.clone();
    resend.clear();
    return places;
  }

  Optional<Refusal> breach() {
    return Optional.ofNullable(breach);
  }

  Optional<Outcome> outcome() {
    return Optional.ofNullable(outcome);
  }
}
