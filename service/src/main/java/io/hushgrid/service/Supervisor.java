package io.hushgrid.service;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Gives each of a service's Kafka loops a thread, and stops them when the service stops. */
@Singleton
public class Supervisor {
  private static final long LONGEST_STOP_MS = 20_000;

  private final MeterRegistry registry;
  private final List<SupervisedLoop> loops = new CopyOnWriteArrayList<>();

  Supervisor(MeterRegistry registry) {
    this.registry = registry;
  }

  /** Starts a loop, whose name then appears in health and metrics. */
  public SupervisedLoop start(String name, SupervisedLoop.Attempt attempt) {
    SupervisedLoop loop = new SupervisedLoop(name, attempt, countFailures(name)::increment);
    showReadiness(name, loop::isReady);
    loops.add(loop);
    loop.start();
    return loop;
  }

  /** The count of a loop's failures, also for one that Kafka Streams runs. */
  public Counter countFailures(String loop) {
    return Counter.builder("hushgrid.loop.failures")
        .description("Failures after which a loop started again from the topics")
        .tag("loop", loop)
        .register(registry);
  }

  /** Shows in the metrics whether a loop is ready, also one that Kafka Streams runs. */
  public void showReadiness(String loop, BooleanSupplier ready) {
    Gauge.builder("hushgrid.loop.ready", () -> ready.getAsBoolean() ? 1 : 0)
        .description("1 while a loop has caught up with its topics and acts")
        .tag("loop", loop)
        .register(registry);
  }

  /** The loops that have been started. */
  public List<SupervisedLoop> loops() {
    return loops;
  }

  void stop(@Observes @Priority(0) ShutdownEvent event) throws InterruptedException {
    // Kafka's clients can wait minutes to close while no broker answers. Every role survives a
    // kill.
    CompletableFuture.delayedExecutor(LONGEST_STOP_MS, TimeUnit.MILLISECONDS, Runnable::run)
        .execute(() -> Runtime.getRuntime().halt(1));
    loops.forEach(SupervisedLoop::askToStop);
    for (SupervisedLoop loop : loops) {
      loop.awaitStop();
    }
  }
}
