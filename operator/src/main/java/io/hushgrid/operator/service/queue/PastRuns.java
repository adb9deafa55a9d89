package io.hushgrid.operator.service.queue;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Ended;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Reads back what the queue does not keep in memory. */
final class PastRuns {
  private final Journal journal;
  private final Bytes operator;

  PastRuns(Journal journal, Bytes operator) {
    this.journal = journal;
    this.operator = operator;
  }

  /**
   * Finds the ends of the runs with the given numbers, reading from an offset until it has them
   * all.
   */
  void find(long offset, Set<Long> numbers, Consumer<RunView> found) {
    Set<Long> wanted = new HashSet<>(numbers);
    journal.scan(
        Journal.at(Topic.REQUESTS, offset),
        (record, unused) -> {
          if (!wanted.isEmpty()
              && record.peek(Topic.REQUESTS).event() instanceof Ended ended
              && wanted.contains(ended.request().number())) {
            found.accept(RunView.of(record.open(Topic.REQUESTS, operator).runId(), ended));
            wanted.remove(ended.request().number());
          }
        },
        wanted::isEmpty);
  }

  /** The record at an offset of the requests topic, if it is this operator's end of a run. */
  Optional<Envelope> endAt(long offset) {
    List<Envelope> found = new ArrayList<>();
    AtomicBoolean passed = new AtomicBoolean();
    journal.scan(
        Journal.at(Topic.REQUESTS, offset),
        (record, at) -> {
          passed.set(true);
          if (at == offset && record.open(Topic.REQUESTS, operator).event() instanceof Ended) {
            found.add(record);
          }
        },
        passed::get);
    return found.stream().findFirst();
  }

  void requireRecords(RunView run) {
    if (run.from().isEmpty()) {
      throw new QueueRefusal(
          QueueRefusal.Kind.NOT_STARTED,
          "run " + run.id() + " has not been announced, so it has no records");
    }
    if (!run.from().stream().allMatch(journal::holds)) {
      throw QueueRefusal.recordsExpired(run.id());
    }
  }

  void cuts(RunView run, Consumer<Cut> visitor) {
    AtomicBoolean over = new AtomicBoolean();
    Set<Bytes> head = new HashSet<>();
    journal.scan(
        Journal.only(run.from(), Topic.CUTS),
        (envelope, unused) -> {
          if (over.get()) {
            return;
          }
          CutRecord record = envelope.open(Topic.CUTS, operator);
          if (!record.runId().equals(run.id())) {
            // Runs take turns, so the first record of a later one ends this one's.
            over.set(RunIds.numberOf(record.runId()).orElse(0) > run.request().number());
          } else if (head.isEmpty() || head.remove(record.previous())) {
            head.add(envelope.digest());
            if (record.event() instanceof CutsAdded added) {
              added.cuts().forEach(visitor);
            }
          }
        },
        over::get);
  }
}
