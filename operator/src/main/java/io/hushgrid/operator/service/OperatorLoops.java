package io.hushgrid.operator.service;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.SupersededException;
import io.hushgrid.operator.service.queue.Verdicts;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.ZoneId;
import org.apache.kafka.common.errors.ProducerFencedException;

/** The operator's threads: one works the queue, and one follows the auditors' verdicts. */
@Singleton
class OperatorLoops {
  private static final Duration WATCH_EVERY = Duration.ofSeconds(1);

  private final RunQueue runQueue;
  private final Journal journal;
  private final Verdicts verdicts;

  OperatorLoops(RunQueue runQueue, Journal journal, Verdicts verdicts) {
    this.runQueue = runQueue;
    this.journal = journal;
    this.verdicts = verdicts;
  }

  /** It asks for the terms and the zone only so that a wrong setting stops the start. */
  void start(@Observes StartupEvent event, Supervisor supervisor, Terms terms, ZoneId zone) {
    supervisor.start("operator", this::work);
    if (verdicts.hasAuditors()) {
      supervisor.start("verdicts", this::followVerdicts);
    }
  }

  private void work(SupervisedLoop loop) throws InterruptedException {
    try {
      runQueue.work(() -> loop.readyWhen(runQueue::takesRequests), loop::isStopping);
    } catch (SupersededException e) {
      // This is the supervisor's sign to leave the loop down.
      throw new ProducerFencedException(e.getMessage());
    } catch (Journal.Fenced e) {
      throw new Journal.Outage(
          "Kafka has fenced this instance off; it waits to see whether another has taken over",
          null);
    }
  }

  private void followVerdicts(SupervisedLoop loop) {
    Journal.Visitor visitor = (record, offset) -> verdicts.observe(record);
    // Runs need no auditor, so this loop never makes the service unready.
    loop.readyWhen(() -> true);
    try (Journal.Reader reader = journal.read(Journal.at(Topic.AUDITS, 0))) {
      long watchedAt = System.nanoTime();
      while (!loop.isStopping()) {
        reader.poll(visitor);
        if (System.nanoTime() - watchedAt > WATCH_EVERY.toNanos()) {
          verdicts.watch(runQueue);
          watchedAt = System.nanoTime();
        }
      }
    }
  }
}
