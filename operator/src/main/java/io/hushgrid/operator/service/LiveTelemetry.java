package io.hushgrid.operator.service;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.telemetry.StoredTelemetry;
import io.hushgrid.operator.telemetry.TelemetryTopology;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.service.Cluster;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Settings;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the telemetry topology, if it is turned on, and answers for grids from its store. */
@Singleton
class LiveTelemetry implements TelemetryResolver {
  private static final Logger LOG = Logger.getLogger(LiveTelemetry.class);
  private static final Duration LOG_EVERY = Duration.ofSeconds(10);
  private static final int USUAL_MAX_SERIES = 100;

  private final ServiceSettings settings;
  private final TelemetrySettings own;
  private final boolean enabled;
  private final Duration maxAge;
  private final Counter setAside;
  private volatile @Nullable StoredTelemetry stored;
  private volatile Instant quietUntil = Instant.MIN;

  LiveTelemetry(ServiceSettings settings, TelemetrySettings own, MeterRegistry registry) {
    this.settings = settings;
    this.own = own;
    enabled = own.enabled().orElse(false);
    maxAge = own.maxAge().orElse(StoredTelemetry.USUAL_MAX_AGE);
    setAside =
        Counter.builder("hushgrid.telemetry.set.aside")
            .description("Telemetry records that could not be used")
            .register(registry);
  }

  void start(
      @Observes StartupEvent event,
      Supervisor supervisor,
      ClientSettings clients,
      Wire wire,
      Cluster cluster) {
    if (!enabled) {
      return;
    }
    TelemetryTopology topology =
        new TelemetryTopology(
            wire.topics().nameOf(Topic.TELEMETRY),
            wire.ids(),
            own.maxSeries().orElse(USUAL_MAX_SERIES),
            InstantSource.system(),
            this::note);
    Properties properties =
        TelemetryTopology.settings(
            wire.topics(), clients, settings.streamsFolder().resolve("streams"));
    supervisor.start(
        "telemetry",
        loop -> {
          // This names a missing or forbidden topic, where Kafka Streams would only wait.
          cluster.partitionsOf(Topic.TELEMETRY);
          follow(loop, new KafkaStreams(topology.build(), properties));
        });
  }

  /** When each series' newest value was issued; nothing while the store is being read. */
  Map<String, Instant> newest() {
    StoredTelemetry present = stored;
    try {
      return present == null ? Map.of() : present.newest();
    } catch (InvalidStateStoreException e) {
      return Map.of();
    }
  }

  Duration maxAgeOf(String series) {
    return ConfigProvider.getConfig()
        .getOptionalValue("hushgrid.telemetry.max-age." + series, String.class)
        .map(new Settings.LengthOfTime()::convert)
        .orElse(maxAge);
  }

  private void follow(SupervisedLoop loop, KafkaStreams streams) throws InterruptedException {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    streams.setUncaughtExceptionHandler(
        cause -> {
          failure.set(cause);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    try {
      // This returns once the store holds all that the topic does.
      streams.start();
      // The store cannot be asked for until the state says so, a moment later.
      while (streams.state() == KafkaStreams.State.CREATED
          || streams.state() == KafkaStreams.State.REBALANCING) {
        if (loop.stopsWithin(Duration.ofMillis(20))) {
          return;
        }
      }
      stored =
          new StoredTelemetry(
              streams.store(
                  StoreQueryParameters.fromNameAndType(
                      TelemetryTopology.STORE, QueryableStoreTypes.keyValueStore())),
              series -> maxAgeOf(series),
              InstantSource.system());
      loop.readyWhen(() -> streams.state().isRunningOrRebalancing());
      while (!loop.isStopping()) {
        if (streams.state().hasStartedOrFinishedShuttingDown()) {
          throw new KafkaException("the telemetry topology has stopped", failure.get());
        }
        Thread.sleep(200);
      }
    } finally {
      stored = null;
      streams.close(Duration.ofSeconds(4));
    }
  }

  private void note(String problem) {
    setAside.increment();
    Instant now = Instant.now();
    if (now.isAfter(quietUntil)) {
      quietUntil = now.plus(LOG_EVERY);
      LOG.warnf("A telemetry record was set aside: %s", problem);
    }
  }

  @Override
  public double[] resolve(String name, Quantity quantity, Horizon horizon) {
    if (!enabled) {
      throw Settings.refusal(
          "telemetry.enabled", "is not true, so this operator reads no telemetry");
    }
    StoredTelemetry present = stored;
    if (present == null) {
      throw new Journal.Outage("telemetry has not been read yet", null);
    }
    try {
      return present.resolve(name, quantity, horizon);
    } catch (InvalidStateStoreException e) {
      throw new Journal.Outage("telemetry is being read again", e);
    }
  }
}
