package io.hushgrid.operator.service.desk;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.report.RunResult;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundBounds;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Total;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The run in progress, and the picture of it that other threads read. The picture shows only what
 * has been committed.
 */
final class OpenRun implements AutoCloseable {
  private static final int MAX_HISTORY = 2000;

  private final Register.Ticket ticket;
  private final Run run;
  private final DeskListener listener;
  private @Nullable RunResult result;
  private @Nullable Long askedNanos;
  private Bytes lastRound = Bytes.EMPTY;
  private volatile int agentsHeard;

  OpenRun(Register.Ticket ticket, Parties parties, InstantSource clock, DeskListener listener) {
    this.ticket = ticket;
    this.run =
        new Run(ticket.id(), ticket.request().grid(), ticket.request().terms(), parties, clock);
    this.listener = listener;
  }

  String id() {
    return ticket.id();
  }

  void abort(String reason) {
    run.abort(reason);
  }

  /** Takes a record that was read from the topics. */
  void observe(Envelope record) {
    run.observe(record);
    agentsHeard = run.agentsHeard();
    if (record.topic().equals(Topic.SUMS)) {
      Tally tally = record.peek(Topic.SUMS).tally();
      if (tally instanceof Missing missing) {
        listener.missing(BitSet.valueOf(missing.places().toArray()).cardinality());
      } else if (tally instanceof Total && askedNanos != null) {
        listener.summed(Duration.ofNanos(System.nanoTime() - askedNanos));
        askedNanos = null;
      }
    } else {
      show(List.of(record));
    }
  }

  /**
   * Does what is due, which may take a long solve, and commits it as one transaction. Says whether
   * the run is over.
   */
  boolean step(Scribe scribe, Runnable beforeCommit) {
    List<Envelope> records = new ArrayList<>();
    run.act((record, runId, partition) -> records.add(record));
    if (records.isEmpty()) {
      return false;
    }
    beforeCommit.run();
    Optional<Outcome> outcome = run.outcome();
    Ended ended = outcome.map(found -> ending(found, records)).orElse(null);
    scribe.write(id(), ended, records);
    if (ended != null) {
      listener.ended(RunView.of(id(), ended));
    } else if (show(records)) {
      askedNanos = System.nanoTime();
    }
    return outcome.isPresent();
  }

  /** Adds records to the picture, and says whether a query was among them. */
  private synchronized boolean show(List<Envelope> records) {
    int before = result == null ? 0 : result.rounds();
    for (Envelope record : records) {
      result = fold(result, record);
    }
    return result != null && result.rounds() > before;
  }

  private @Nullable RunResult fold(@Nullable RunResult sofar, Envelope record) {
    if (record.isRoundRecord()) {
      lastRound = record.digest();
      RoundRecord said = record.peekRoundRecord();
      if (said.event() instanceof Announcement announcement) {
        return new RunResult(id(), announcement);
      }
      requireNonNull(sofar).add(said);
    } else if (record.topic().equals(Topic.CUTS)) {
      requireNonNull(sofar).add(record.peek(Topic.CUTS));
    }
    return sofar;
  }

  private synchronized Ended ending(Outcome outcome, List<Envelope> lastStep) {
    RunResult whole = result == null ? null : result.copy();
    for (Envelope record : lastStep) {
      whole = fold(whole, record);
    }
    List<RunResult.Bounds> history = requireNonNull(whole).history();
    int stride = history.size() / MAX_HISTORY + 1;
    List<RoundBounds> kept =
        IntStream.range(0, history.size())
            .filter(i -> (history.size() - 1 - i) % stride == 0)
            .mapToObj(history::get)
            .map(
                bounds ->
                    new RoundBounds(
                        bounds.round(),
                        Duration.ofMillis(Math.round(1000 * bounds.seconds())),
                        bounds.lower(),
                        bounds.upper()))
            .toList();
    return new Ended(
        ticket.request(),
        whole.announcement().announcedAt(),
        ticket.from(),
        kept,
        outcome,
        lastRound);
  }

  synchronized Phase phase() {
    return result == null || result.rounds() == 0 ? Phase.ENROLLING : Phase.ROUNDS;
  }

  synchronized RunView view() {
    return result == null
        ? RunView.unannounced(id(), ticket.request(), Phase.ENROLLING, 0, ticket.from())
        : new RunView(
            ticket.request(),
            phase(),
            result.copy(),
            0,
            Math.max(agentsHeard, result.agents()),
            ticket.from(),
            Bytes.EMPTY);
  }

  @Override
  public void close() {
    run.close();
  }
}
