package io.hushgrid.aggregator.service;

import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Topic;
import io.hushgrid.service.Cluster;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Runs the stage that reads the groups topic, from when that topic is there to be read. */
@Singleton
class GroupRelayLoop {
  private static final Logger LOG = Logger.getLogger(GroupRelayLoop.class);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(2);
  private static final Duration CLOSE_WITHIN = Duration.ofSeconds(4);

  private final Topology topology;
  private final Cluster cluster;
  private final Properties properties = new Properties();
  private volatile boolean withoutTopic;

  GroupRelayLoop(
      SumTopology whole,
      Cluster cluster,
      Topics topics,
      @Identifier("default-kafka-broker") Map<String, Object> settings) {
    this.topology = whole.buildGroupRelay();
    this.cluster = cluster;
    properties.putAll(settings);
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, SumTopology.groupsApplicationId(topics));
  }

  void start(@Observes StartupEvent event, Supervisor supervisor) {
    supervisor.start("groups", this::run);
  }

  /** A deployment without the topic is well, and serves protocol 1 alone. */
  @Produces
  @Singleton
  @Readiness
  HealthCheck protocols(WitnessLoop witness) {
    return () ->
        HealthCheckResponse.named("protocol").withData("serves", served(witness)).up().build();
  }

  private String served(WitnessLoop witness) {
    if (withoutTopic) {
      return "1; the groups topic is missing or forbidden";
    }
    return witness.isForbidden() ? "1 and 2; the enrolments topic is forbidden" : "1 and 2 and 3";
  }

  private void run(SupervisedLoop loop) throws Exception {
    loop.readyWhen(() -> withoutTopic);
    while (!topicExists()) {
      if (loop.stopsWithin(LOOK_EVERY)) {
        return;
      }
    }
    CompletableFuture<Throwable> failure = new CompletableFuture<>();
    KafkaStreams streams = new KafkaStreams(topology, properties);
    try {
      streams.setUncaughtExceptionHandler(
          cause -> {
            failure.complete(cause);
            return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
          });
      loop.readyWhen(() -> streams.state() == KafkaStreams.State.RUNNING);
      streams.start();
      while (!loop.stopsWithin(Duration.ofMillis(250))) {
        if (failure.isDone()) {
          throw new ExecutionException(failure.get());
        }
      }
    } finally {
      streams.close(CLOSE_WITHIN);
    }
  }

  private boolean topicExists() {
    Cluster.Reach reach = cluster.reachOf(Topic.GROUPS);
    if (reach == Cluster.Reach.MISSING_OR_FORBIDDEN && !withoutTopic) {
      LOG.warn(
          "The groups topic is missing or forbidden, so only runs of protocol 1 are served until it is there");
    }
    withoutTopic =
        reach == Cluster.Reach.MISSING_OR_FORBIDDEN
            || (withoutTopic && reach == Cluster.Reach.UNKNOWN);
    return reach == Cluster.Reach.THERE;
  }
}
