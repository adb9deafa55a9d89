package io.hushgrid.aggregator.service;

import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.service.Cluster;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Counter;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.jboss.logging.Logger;

/** What Quarkus's Kafka Streams extension asks of an application. */
@Singleton
class StreamsWiring {
  private static final Logger LOG = Logger.getLogger(StreamsWiring.class);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);

  @Produces
  @Singleton
  SumTopology sumTopology(
      ServiceSettings settings,
      RoomSettings own,
      PublicKeys keys,
      Cluster cluster,
      Wire wire,
      Rejections rejections) {
    SigningKey key = settings.signingKey(Party.AGGREGATOR);
    Bytes operator = keys.of(Party.OPERATOR);
    long earlyBytes =
        (long) own.earlyMib().orElse((int) (AggregatorSettings.DEFAULT_EARLY_BYTES >> 20)) << 20;
    return new SumTopology(
        topic ->
            new AggregatorSettings(
                key,
                operator,
                cluster.partitionsOf(Topic.SHARES),
                topic.equals(Topic.GROUPS) ? cluster.partitionsOf(Topic.GROUPS) : 0,
                earlyBytes),
        wire,
        Guarantee.EXACTLY_ONCE,
        rejections);
  }

  /** The rest runs apart, in {@link GroupRelayLoop}. */
  @Produces
  @Singleton
  Topology topology(SumTopology whole) {
    return whole.buildWithoutGroupRelay();
  }

  @Produces
  @Singleton
  @Identifier("default-kafka-broker")
  Map<String, Object> streamsSettings(
      ServiceSettings settings, Topics topics, ClientSettings clients) {
    Map<String, Object> streams = Guarantee.EXACTLY_ONCE.settings(topics, clients);
    // The least that a broker allows by default. A killed instance's tasks move after this long.
    streams.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6000);
    streams.putIfAbsent(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
    streams.putIfAbsent(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    streams.computeIfAbsent(
        StreamsConfig.STATE_DIR_CONFIG, unset -> settings.streamsFolder().toString());
    return streams;
  }

  @Produces
  @Singleton
  StreamsUncaughtExceptionHandler afterFailure(Supervisor supervisor) {
    Counter failures = supervisor.countFailures("aggregator");
    return failure -> {
      failures.increment();
      LOG.warn("A stream thread failed", failure);
      if (failure instanceof Error) {
        return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
      LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
      return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
    };
  }
}
