package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Terms;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** A queue with a thread at work on it, as one process would have. */
final class RunningQueue implements AutoCloseable {
  static final Grid GRID = GridFile.parse("grid", PlainFleet.GRID.getBytes(StandardCharsets.UTF_8));
  static final Duration DEADLINE = Duration.ofMinutes(1);
  static final Terms TERMS =
      new Terms(
          Method.CHAIN,
          1e-6,
          0.01,
          0.1,
          Neighbours.AUTO,
          null,
          DEADLINE,
          DEADLINE,
          Protocol.LATEST);

  final RunQueue runQueue;
  private Thread thread;
  private volatile boolean ready;
  private volatile boolean stopping;
  private volatile Exception failure;

  RunningQueue(Journal journal, InstantSource clock) {
    this(journal, clock, QueueLimits.DEFAULT, new QueueListener() {});
  }

  RunningQueue(Journal journal, InstantSource clock, QueueLimits limits, QueueListener listener) {
    this(journal, clock, limits, listener, Optional.empty());
  }

  RunningQueue(
      Journal journal,
      InstantSource clock,
      QueueLimits limits,
      QueueListener listener,
      Optional<Path> data) {
    runQueue =
        new RunQueue(
            journal,
            PlainFleet.OPERATOR,
            protocol -> PlainFleet.parties(),
            limits,
            clock,
            listener,
            data);
    work();
  }

  /** Makes one attempt, and returns once that is ready or has failed. */
  void work() {
    ready = false;
    failure = null;
    thread =
        new Thread(
            () -> {
              try {
                runQueue.work(() -> ready = true, () -> stopping);
              } catch (InterruptedException | RuntimeException e) {
                failure = e;
              }
            });
    thread.start();
    Eventually.until("the queue is ready", () -> ready || failure != null);
  }

  String submit() {
    return submit(GRID, TERMS);
  }

  String submit(Grid grid, Terms terms) {
    return runQueue.submit(grid, terms, "", Idempotency.NONE);
  }

  boolean hasFailed() {
    return failure != null;
  }

  Exception awaitFailure() {
    Eventually.until("the queue stops", this::hasFailed);
    return failure;
  }

  RunView await(String id, RunStage phase) {
    Eventually.until(
        "the run is " + phase,
        () -> {
          assertThat(failure).isNull();
          RunView run = runQueue.view(id);
          return run.phase() == phase
              && (phase != RunStage.ENROLLING || run.result().announcement().fleetSize() > 0);
        });
    return runQueue.view(id);
  }

  Outcome outcome(String id) {
    return await(id, RunStage.ENDED).result().outcome().orElseThrow();
  }

  @Override
  public void close() {
    stopping = true;
    thread.interrupt();
    Eventually.until("the thread ends", () -> !thread.isAlive());
  }
}
