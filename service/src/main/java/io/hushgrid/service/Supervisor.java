package io.hushgrid.service;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CopyOnWriteArrayList;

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
    Counter failures =
        Counter.builder("hushgrid.loop.failures")
            .description("Failures after which a loop started again from the topics")
            .tag("loop", name)
            .register(registry);
    SupervisedLoop loop = new SupervisedLoop(name, attempt, failures::increment);
    Gauge.builder("hushgrid.loop.ready", loop, watched -> watched.isReady() ? 1 : 0)
        .description("1 while a loop has caught up with its topics and acts")
        .tag("loop", name)
        .register(registry);
    loops.add(loop);
    loop.start();
    return loop;
  }

  /** The loops that have been started. */
  public List<SupervisedLoop> loops() {
    return loops;
  }

  void stop(@Observes @Priority(0) ShutdownEvent event) throws InterruptedException {
    // Kafka's clients can wait minutes to close while no broker answers. Every role survives a
    // kill.
    new Timer("hushgrid-stop", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                Runtime.getRuntime().halt(1);
              }
            },
            LONGEST_STOP_MS);
    loops.forEach(SupervisedLoop::askToStop);
    for (SupervisedLoop loop : loops) {
      loop.awaitStop();
    }
  }
}
