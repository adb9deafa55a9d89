package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.CohortPlanning;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.Step;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.NotDue;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Total;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of one sealed cohort: its queries, their totals, and what the operator has logged of
 * them.
 */
final class CohortRounds implements AutoCloseable {
  private record Asked(Query query, Bytes digest) {}

  private final Cohort cohort;
  private final int periods;
  private final Terms terms;
  private final CohortPlanning planning;

  // More than one query waits only during recovery, when the totals are read after the queries.
  private final Deque<Asked> waiting = new ArrayDeque<>();
  private final Map<Bytes, Asked> recent = new HashMap<>();
  private final List<CutEvent> toRecall = new ArrayList<>();
  private int firstRound = Integer.MAX_VALUE;
  private RoundTimeout timeout;
  private @Nullable Answer latest;
  private @Nullable Settlement settlement;
  private Bytes settlementDigest = Bytes.EMPTY;
  private @Nullable Double lowerBound;
  private @Nullable Double upperBound;
  private @Nullable String fault;

  CohortRounds(Cohort cohort, Grid grid, Terms terms) {
    this.cohort = cohort;
    this.periods = grid.horizon().periods();
    this.terms = terms;
    this.planning = new CohortPlanning(grid, terms, cohort.size());
    this.timeout = new RoundTimeout(terms.roundDeadline());
  }

  void asked(Query query, Bytes digest) {
    firstRound = Math.min(firstRound, query.round());
    if (waiting.isEmpty() && latest != null) {
      // A conflict may be reported just after its round's total, so that round stays known.
      int lastRound = latest.round();
      recent.values().removeIf(asked -> asked.query.round() < lastRound);
    }
    waiting.add(new Asked(query, digest));
    recent.put(digest, waiting.getLast());
    timeout = new RoundTimeout(terms.roundDeadline());
  }

  void settled(Settlement proposed, Bytes digest) {
    settlement = proposed;
    settlementDigest = digest;
  }

  /**
   * Notes an event of the cuts topic. One that this process did not just log is also kept for the
   * planner.
   */
  void logged(CutRecord record, boolean here) {
    if (record.round() < firstRound) {
      return;
    }
    if (record.event() instanceof MasterSolved solved && solved.lowerBound() != null) {
      lowerBound =
          lowerBound == null ? solved.lowerBound() : Math.max(lowerBound, solved.lowerBound());
    } else if (record.event() instanceof PlanFound found) {
      upperBound = found.plan().cost();
    }
    if (!here) {
      toRecall.add(record.event());
    }
  }

  /**
   * Takes in the aggregator's word on a round, and says whether it was the total that was awaited.
   */
  boolean take(Sum sum) {
    Asked asked = recent.get(sum.query());
    Rejection.require(asked != null && fault == null, Reason.LATE, "the round is over");
    if (sum.tally() instanceof Conflict conflict) {
      Rejection.require(
          conflict.place() >= 0 && conflict.place() < cohort.size(),
          Reason.OUT_OF_ORDER,
          "no member has that place");
      fault =
          "agent "
              + Hash.fingerprint(cohort.member(conflict.place()).key())
              + " sent two different shares in round "
              + sum.round();
      return false;
    }
    if (sum.tally() instanceof NotDue early) {
      Rejection.require(
          Objects.equals(asked, waiting.peekLast()), Reason.LATE, "the round is over");
      timeout.heard(early);
      return false;
    }
    if (sum.tally() instanceof Missing missing) {
      Rejection.require(
          Objects.equals(asked, waiting.peekLast()), Reason.LATE, "the round is over");
      timeout.heard(missing);
      return false;
    }
    Rejection.require(
        Objects.equals(asked, waiting.peekFirst()), Reason.DUPLICATE, "the round has its total");
    Query query = waiting.getFirst().query;
    long[] total =
        Entries.unpack(
            ((Total) sum.tally()).entries(), QuestionLayout.of(query.question(), periods).length());
    waiting.removeFirst();
    try {
      latest = planning.learn(query.round(), query.question(), total);
    } catch (ImpossibleTotalsException e) {
      fault = e.getMessage();
    }
    return true;
  }

  Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    toRecall.forEach(planning.planner()::recall);
    toRecall.clear();
    return planning.planner().next(timeLeft, log);
  }

  Cohort cohort() {
    return cohort;
  }

  CohortPlanning planning() {
    return planning;
  }

  /** The wait for the open round, if there is one. */
  Optional<RoundTimeout> openRound() {
    return waiting.isEmpty() ? Optional.empty() : Optional.of(timeout);
  }

  /** The latest total. There is one whenever no round is open and there is no fault. */
  Answer latest() {
    return requireNonNull(latest);
  }

  @Nullable Settlement settlement() {
    return settlement;
  }

  Bytes settlementDigest() {
    return settlementDigest;
  }

  @Nullable Double lowerBound() {
    return lowerBound == null || upperBound == null
        ? lowerBound
        : (Double) Math.min(lowerBound, upperBound);
  }

  @Nullable Double upperBound() {
    return upperBound;
  }

  /** Why the run cannot go on, if it cannot. */
  @Nullable String fault() {
    return fault;
  }

  @Override
  public void close() {
    planning.close();
  }
}
