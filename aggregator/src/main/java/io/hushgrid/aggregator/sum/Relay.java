package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.run.GroupChain;
import io.hushgrid.protocol.run.Phase;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Stage 0. Checks the operator's records and tells each partition what concerns it, so that a
 * partition holds only its own members.
 */
public final class Relay {
  private final AggregatorSettings settings;
  private final StoreTable<RunHead> runs;
  private final InstantSource clock;
  private final Sink sink;

  /** Where notices go. */
  @FunctionalInterface
  public interface Sink {
    /** Hands a notice to one partition. */
    void send(int partition, Notice notice);
  }

  /** A relay over a store of its own. */
  public Relay(AggregatorSettings settings, StageStore store, InstantSource clock, Sink sink) {
    this.settings = settings;
    this.runs = new StoreTable<>(store, "run", RunHead.FORMAT);
    this.clock = clock;
    this.sink = sink;
  }

  /**
   * Takes a record of the rounds or the groups topic.
   *
   * @param partition the partition that it was read from
   * @throws Rejection if it is set aside
   */
  public void take(Envelope record, int partition) {
    RoundRecord message = record.openRoundRecord(settings.operator());
    Protocol protocol = record.protocol();
    if (record.topic().equals(Topic.GROUPS)) {
      // Members read only this partition, and cannot be missing for a query that is on another.
      Rejection.require(
          message.group() >= 0 && message.group() % settings.groupPartitions() == partition,
          Reason.FOREIGN,
          "the record is on another group's partition");
    } else if (protocol.hasGroups()) {
      return; // The group's opening repeats what is needed of the announcement.
    }
    GroupId id = new GroupId(protocol, message.runId(), message.group());
    RunHead head = runs.get(id.key());
    RoundEvent event = message.event();
    if (!protocol.hasGroups() && event instanceof Announcement announcement) {
      open(id, head, GroupOpened.of(announcement), Duration.ZERO, record);
    } else if (event instanceof GroupOpened opened) {
      Rejection.require(
          opened.groupPartitions() == settings.groupPartitions(),
          Reason.FOREIGN,
          "the run has another number of partitions for its groups");
      open(id, head, opened, opened.roundDeadline(), record);
    } else if (head == null) {
      throw new Rejection(Reason.FOREIGN, "the run is not one that this aggregator serves");
    } else {
      follow(id, head, message, record.digest());
    }
  }

  private void follow(GroupId id, RunHead head, RoundRecord message, Bytes digest) {
    Rejection.require(!head.ended(), Reason.LATE, "the run has ended");
    RoundEvent event = message.event();
    if (GroupChain.isEnd(id.protocol(), event)) {
      advance(id, head.end(), partition -> new Notice.End());
      return;
    }
    GroupChain next = head.chain(id.protocol()).next(message, digest);
    if (next.phase() instanceof Phase.Broken broken) {
      throw broken.why();
    }
    if (event instanceof CohortChunk chunk) {
      seal(id, head, chunk, next);
    } else if (event instanceof Query query) {
      ask(id, head, query, next);
    } else if (event instanceof RollCall call) {
      advance(id, head.after(next), partition -> new Notice.Call(call.round(), call.attempt()));
    } else {
      runs.put(id.key(), head.after(next));
    }
  }

  /** Drops the runs that have expired. */
  public void expire() {
    runs.deleteIf(head -> !clock.instant().isBefore(head.expiresAt()));
  }

  private void open(
      GroupId id, @Nullable RunHead known, GroupOpened opened, Duration deadline, Envelope record) {
    Rejection.require(known == null, Reason.DUPLICATE, "the run was announced before");
    Rejection.require(
        opened.aggregator().equals(settings.key().publicKey()),
        Reason.FOREIGN,
        "the run names another aggregator");
    Rejection.require(
        opened.partitions() == settings.partitions(),
        Reason.FOREIGN,
        "the run has "
            + opened.partitions()
            + " partitions, and this aggregator "
            + settings.partitions());
    Rejection.require(
        clock.instant().isBefore(opened.expiresAt()), Reason.LATE, "the run has expired");
    runs.put(
        id.key(),
        new RunHead(
            opened.expiresAt(),
            opened.periods(),
            0,
            record.digest(),
            0,
            RunHead.Sealing.NONE,
            deadline));
  }

  private void seal(GroupId id, RunHead head, CohortChunk chunk, GroupChain next) {
    List<Bytes> keys =
        chunk.blocks().stream().flatMap(block -> block.certificate().members().stream()).toList();
    int from = chunk.index() == 0 ? 0 : head.sealing().members();
    int to = from + keys.size();
    RunHead.Sealing after = new RunHead.Sealing(chunk.chunks(), chunk.index() + 1, to, next.head());
    advance(
        id,
        head.after(next, after),
        partition -> {
          int[] places =
              IntStream.range(from, to)
                  .filter(place -> Cohort.partitionOf(place, settings.partitions()) == partition)
                  .toArray();
          return new Notice.Members(
              chunk.index() == 0,
              after.complete(),
              places,
              IntStream.of(places).mapToObj(place -> keys.get(place - from)).toList());
        });
  }

  private void ask(GroupId id, RunHead head, Query query, GroupChain next) {
    int length = QuestionCodec.of(query.question(), head.periods()).length();
    Rejection.require(
        length >= 1 && length <= (Envelope.MAX_BODY_BYTES - 1024) / Long.BYTES,
        Reason.QUERY_OUT_OF_BOUNDS,
        "no record could hold the answer");
    advance(
        id,
        head.after(next),
        partition ->
            new Notice.Open(
                query.round(),
                next.head(),
                length,
                head.sealing().members(),
                head.roundDeadline()));
  }

  private void advance(GroupId id, RunHead head, IntFunction<Notice.Event> events) {
    runs.put(id.key(), head);
    for (int partition = 0; partition < settings.partitions(); partition++) {
      sink.send(
          partition,
          new Notice(
              id.runId(),
              head.expiresAt(),
              head.sequence(),
              events.apply(partition),
              id.protocol(),
              id.group()));
    }
  }
}
