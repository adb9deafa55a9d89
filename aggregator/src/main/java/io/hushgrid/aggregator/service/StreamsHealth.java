package io.hushgrid.aggregator.service;

import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.apache.kafka.streams.KafkaStreams;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** The state of Kafka Streams, as health and as metrics. */
@Singleton
class StreamsHealth {
  private final KafkaStreams streams;

  StreamsHealth(KafkaStreams streams) {
    this.streams = streams;
  }

  @Produces
  @Singleton
  @Liveness
  HealthCheck live() {
    return () -> report(!streams.state().hasStartedOrFinishedShuttingDown());
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck ready() {
    return () -> report(isRunning());
  }

  void measure(@Observes StartupEvent event, MeterRegistry registry, Supervisor supervisor) {
    supervisor.showReadiness("aggregator", this::isRunning);
    Gauge.builder("hushgrid.aggregator.tasks", this::tasks)
        .description(
            "Tasks that this instance runs: one for each partition of shares, and two more")
        .register(registry);
  }

  private boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  private int tasks() {
    return streams.metadataForLocalThreads().stream()
        .mapToInt(thread -> thread.activeTasks().size())
        .sum();
  }

  private HealthCheckResponse report(boolean well) {
    return HealthCheckResponse.named("streams")
        .withData("state", streams.state().name())
        .withData("tasks", tasks())
        .status(well)
        .build();
  }
}
