package io.hushgrid.operator.service.desk;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.operator.grid.GridFile;
import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Terms;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.InstantSource;

/** A desk with a thread at work on it, as one process would have. */
final class Instance implements AutoCloseable {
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

  final Desk desk;
  private Thread thread;
  private volatile boolean ready;
  private volatile boolean stopping;
  private volatile Exception failure;

  Instance(Journal journal, InstantSource clock) {
    this(journal, clock, DeskLimits.DEFAULT, new DeskListener() {});
  }

  Instance(Journal journal, InstantSource clock, DeskLimits limits, DeskListener listener) {
    desk =
        new Desk(
            journal,
            PlainFleet.OPERATOR,
            protocol -> PlainFleet.parties(),
            limits,
            clock,
            listener);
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
                desk.work(() -> ready = true, () -> stopping);
              } catch (InterruptedException | RuntimeException e) {
                failure = e;
              }
            });
    thread.start();
    Eventually.until("the desk is ready", () -> ready || failure != null);
  }

  String submit() {
    return desk.submit(GRID, TERMS);
  }

  boolean hasFailed() {
    return failure != null;
  }

  Exception awaitFailure() {
    Eventually.until("the desk stops", this::hasFailed);
    return failure;
  }

  RunView await(String id, Phase phase) {
    Eventually.until(
        "the run is " + phase,
        () -> {
          assertThat(failure).isNull();
          RunView run = desk.view(id);
          return run.phase() == phase
              && (phase != Phase.ENROLLING || run.result().announcement().fleetSize() > 0);
        });
    return desk.view(id);
  }

  Outcome outcome(String id) {
    return await(id, Phase.ENDED).result().outcome().orElseThrow();
  }

  @Override
  public void close() {
    stopping = true;
    thread.interrupt();
    Eventually.until("the thread ends", () -> !thread.isAlive());
  }
}
