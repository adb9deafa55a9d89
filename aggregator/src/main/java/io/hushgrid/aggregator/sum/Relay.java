package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Questions;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundRecord;
import java.time.InstantSource;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Stage 0. Checks the operator's records and tells each partition what concerns it, so that a
 * partition holds only its own members.
 */
public final class Relay {
  private final AggregatorSettings settings;
  private final Table<RunHead> runs;
  private final InstantSource clock;
  private final Sink sink;

  /** Where notices go. */
  @FunctionalInterface
  public interface Sink {
    /** Hands a notice to one partition. */
    void send(int partition, Notice notice);
  }

  /** A relay over a store of its own. */
  public Relay(AggregatorSettings settings, Store store, InstantSource clock, Sink sink) {
    this.settings = settings;
    this.runs = new Table<>(store, "run", RunHead.FORMAT);
    this.clock = clock;
    this.sink = sink;
  }

  /**
   * Takes a record of the rounds topic.
   *
   * @throws Rejection if it is set aside
   */
  public void take(Envelope record) {
    RoundRecord message = record.open(Topic.ROUNDS, settings.operator());
    String runId = message.runId();
    RunHead head = runs.get(runId);
    if (message.event() instanceof Announcement announcement) {
      Rejection.require(head == null, Reason.DUPLICATE, "the run was announced before");
      announce(runId, announcement, record);
      return;
    }
    if (head == null) {
      throw new Rejection(Reason.FOREIGN, "the run is not one that this aggregator serves");
    }
    Rejection.require(!head.ended(), Reason.LATE, "the run has ended");
    if (message.event() instanceof Outcome) {
      // A marker stays until the run expires, so that a replayed announcement cannot reopen it.
      RunHead ended =
          new RunHead(
              head.expiresAt(), 0, head.sequence() + 1, Bytes.EMPTY, 0, RunHead.Sealing.NONE);
      advance(runId, ended, partition -> new Notice.End());
      return;
    }
    Rejection.require(
        !record.digest().equals(head.digest()), Reason.DUPLICATE, "the record came before");
    Rejection.require(
        message.previous().equals(head.digest()),
        Reason.BROKEN_CHAIN,
        "the record does not follow the run's last");
    if (message.event() instanceof CohortChunk chunk) {
      seal(runId, head, chunk, record);
    } else if (message.event() instanceof Query query) {
      ask(runId, head, query, record);
    } else if (message.event() instanceof RollCall call) {
      advance(
          runId,
          head.after(record, head.round(), head.sealing()),
          partition -> new Notice.Call(call.round(), call.attempt()));
    } else {
      runs.put(runId, head.after(record, head.round(), head.sealing()));
    }
  }

  /** Drops the runs that have expired. */
  public void expire() {
    runs.deleteIf(head -> !clock.instant().isBefore(head.expiresAt()));
  }

  private void announce(String runId, Announcement announcement, Envelope record) {
    Rejection.require(
        announcement.aggregator().equals(settings.key().publicKey()),
        Reason.FOREIGN,
        "the run names another aggregator");
    Rejection.require(
        announcement.partitions() == settings.partitions(),
        Reason.FOREIGN,
        "the run has "
            + announcement.partitions()
            + " partitions, and this aggregator "
            + settings.partitions());
    Rejection.require(
        clock.instant().isBefore(announcement.expiresAt()), Reason.LATE, "the run has expired");
    runs.put(
        runId,
        new RunHead(
            announcement.expiresAt(),
            announcement.grid().horizon().periods(),
            0,
            record.digest(),
            0,
            RunHead.Sealing.NONE));
  }

  private void seal(String runId, RunHead head, CohortChunk chunk, Envelope record) {
    RunHead.Sealing before =
        chunk.index() == 0
            ? new RunHead.Sealing(chunk.chunks(), 0, 0, Bytes.EMPTY)
            : head.sealing();
    Rejection.require(
        chunk.index() == before.received()
            && chunk.chunks() == before.chunks()
            && chunk.index() < chunk.chunks(),
        Reason.OUT_OF_ORDER,
        "a chunk of the cohort is out of place");
    List<Bytes> keys =
        chunk.blocks().stream().flatMap(block -> block.certificate().members().stream()).toList();
    int from = before.members();
    int to = from + keys.size();
    Rejection.require(
        to <= Cohort.MAX_SIZE,
        Reason.COHORT_TOO_LARGE,
        "a cohort has at most " + Cohort.MAX_SIZE + " members");
    RunHead.Sealing after =
        new RunHead.Sealing(chunk.chunks(), chunk.index() + 1, to, record.digest());
    advance(
        runId,
        head.after(record, head.round(), after),
        partition -> {
          int[] places =
              IntStream.range(from, to)
                  .filter(place -> Cohort.partitionOf(place, settings.partitions()) == partition)
                  .toArray();
          return new Notice.Seats(
              chunk.index() == 0,
              after.complete(),
              places,
              IntStream.of(places).mapToObj(place -> keys.get(place - from)).toList());
        });
  }

  private void ask(String runId, RunHead head, Query query, Envelope record) {
    RunHead.Sealing cohort = head.sealing();
    Rejection.require(
        cohort.complete() && cohort.digest().equals(query.cohort()),
        Reason.OUT_OF_ORDER,
        "the query is not for the run's latest cohort");
    Rejection.require(
        query.round() > head.round(), Reason.ROUND_REUSED, "a closed round never reopens");
    int length = Questions.answerLength(query.question(), head.periods());
    Rejection.require(
        length >= 1 && length <= (Envelope.MAX_BODY_BYTES - 1024) / Long.BYTES,
        Reason.QUERY_OUT_OF_BOUNDS,
        "no record could hold the answer");
    advance(
        runId,
        head.after(record, query.round(), cohort),
        partition -> new Notice.Open(query.round(), record.digest(), length, cohort.members()));
  }

  private void advance(String runId, RunHead head, IntFunction<Notice.Event> events) {
    runs.put(runId, head);
    for (int partition = 0; partition < settings.partitions(); partition++) {
      sink.send(
          partition, new Notice(runId, head.expiresAt(), head.sequence(), events.apply(partition)));
    }
  }
}
