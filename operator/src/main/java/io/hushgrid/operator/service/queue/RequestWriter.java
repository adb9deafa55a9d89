package io.hushgrid.operator.service.queue;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.RequestEvent;
import io.hushgrid.schemas.message.RequestRecord;
import io.hushgrid.schemas.message.TookOver;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one hand that writes for the operator. Callers and the run in progress take turns at it, and
 * each write is read back into the index before the next is decided.
 */
final class RequestWriter {
  private static final Duration TURN_WITHIN = Duration.ofSeconds(20);

  /**
   * A broker also fences a writer whose transaction outlasted an outage. A successor would have
   * announced itself by now.
   */
  static final Duration SUCCESSOR_WITHIN = Duration.ofSeconds(30);

  private final Journal journal;
  private final RunIndex index;
  private final SigningKey key;
  private final InstantSource clock;
  private final Optional<IndexFile> copy;
  private final String instance = UUID.randomUUID().toString();
  private final ReentrantLock turn = new ReentrantLock(true);
  private Journal.@Nullable Reader reader;
  private volatile Journal.@Nullable Writer writer;
  private volatile long claimedAt = Long.MAX_VALUE;
  private long nextOffset;
  private Instant claimAgainFrom = Instant.MIN;

  RequestWriter(
      Journal journal,
      RunIndex index,
      SigningKey key,
      InstantSource clock,
      Optional<IndexFile> copy) {
    this.copy = copy;
    this.journal = journal;
    this.index = index;
    this.key = key;
    this.clock = clock;
  }

  /** Reads what is new, fences off earlier instances, and says so on the topic. */
  void open() {
    inTurn(
        () -> {
          if (nextOffset == 0) {
            nextOffset = copy.map(file -> file.restore(index)).orElse(0L);
          }
          reader = journal.read(Journal.at(Topic.REQUESTS, nextOffset));
          // Claiming first would fence off an instance that took over while this one was cut off.
          catchUp();
          if (clock.instant().isBefore(claimAgainFrom)) {
            throw new Journal.Fenced(null);
          }
          writer = journal.claim();
          catchUp();
          claimedAt = index.sequence();
          write("", new TookOver(instance, clock.instant()), List.of());
          return true;
        });
  }

  boolean isOpen() {
    return writer != null;
  }

  Journal.Writer requireOpen() {
    Journal.Writer open = writer;
    if (open == null) {
      throw new Journal.Outage("the operator has lost touch with Kafka", null);
    }
    return open;
  }

  boolean hasOpened() {
    return claimedAt != Long.MAX_VALUE;
  }

  void requireNoSuccessor() {
    if (index.takenFrom(instance, claimedAt)) {
      throw new SupersededException();
    }
  }

  /** Decides and writes, while nobody else does. */
  <T> T inTurn(Supplier<T> decision) {
    try {
      if (!turn.tryLock(TURN_WITHIN.toSeconds(), TimeUnit.SECONDS)) {
        throw new Journal.Outage("Kafka is slow to take the operator's records", null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Journal.Outage("the operator is stopping", e);
    }
    try {
      return decision.get();
    } finally {
      turn.unlock();
    }
  }

  /** Commits a run's records, and with them an event of the requests topic if there is one. */
  void write(String runId, @Nullable RequestEvent event, List<Envelope> ofTheRun) {
    whileOpen(
        open -> {
          if (event == null) {
            open.commit(runId, ofTheRun);
            return;
          }
          long sequence = index.sequence() + 1;
          List<Envelope> records = new ArrayList<>(ofTheRun);
          records.add(
              Envelope.sign(Topic.REQUESTS, new RequestRecord(runId, sequence, event), key));
          open.commit(runId, records);
          // A commit returns a moment before its records can be read.
          Instant deadline = clock.instant().plus(TURN_WITHIN);
          while (index.sequence() < sequence) {
            if (!requireNonNull(reader).poll(this::apply) && clock.instant().isAfter(deadline)) {
              throw new Journal.Outage("a committed request could not be read back", null);
            }
          }
        });
  }

  /** Writes what a run that has not ended calls for, if anything. Says whether there is one. */
  boolean amend(String runId, Function<RunIndex.OpenRequest, Optional<RequestEvent>> decision) {
    return inTurn(
        () -> {
          Optional<RunIndex.OpenRequest> open = index.openRequest(runId);
          open.flatMap(decision).ifPresent(event -> write(runId, event, List.of()));
          return open.isPresent();
        });
  }

  /** Proves that the topic is within reach, and that no other instance has taken over. */
  void check() {
    whileOpen(open -> catchUp());
  }

  private void whileOpen(Consumer<Journal.Writer> action) {
    inTurn(
        () -> {
          Journal.Writer open = requireOpen();
          try {
            action.accept(open);
            return true;
          } catch (RuntimeException e) {
            if (e instanceof Journal.Fenced) {
              claimAgainFrom = clock.instant().plus(SUCCESSOR_WITHIN);
            }
            // The write may or may not have happened. Only claiming again and reading settles it.
            close();
            throw e;
          }
        });
  }

  private void catchUp() {
    requireNonNull(reader).catchUp(this::apply);
    requireNoSuccessor();
  }

  private void apply(Envelope record, long offset) {
    nextOffset = offset + 1;
    RequestRecord request = record.open(Topic.REQUESTS, key.publicKey());
    index.apply(request, offset);
    // A copy for each few runs of a long history would make reading it slow.
    if (request.event() instanceof Ended && hasOpened()) {
      copy.ifPresent(file -> file.save(index, record, offset));
    }
  }

  void close() {
    turn.lock();
    try {
      Journal.Writer wasWriting = writer;
      Journal.Reader wasReading = reader;
      writer = null;
      reader = null;
      try (wasWriting) {
        if (wasReading != null) {
          wasReading.close();
        }
      }
    } finally {
      turn.unlock();
    }
  }
}
