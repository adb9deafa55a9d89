package io.hushgrid.operator.telemetry;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.message.TelemetryRecord;
import io.hushgrid.series.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest word on each moment of each series.
 *
 * <p>The store is global: every operator instance holds all series, whatever keys and partitions
 * the producers use, and builds it again from the topic before it answers. So it needs no consumer
 * group and no topic of its own.
 */
public final class TelemetryTopology {
  /** The store's name. */
  public static final String STORE = "telemetry";

  private static final Duration KEPT = Duration.ofDays(2);
  private static final Duration SWEEP_EVERY = Duration.ofMinutes(10);

  private final String topic;
  private final SchemaIds ids;
  private final int maxSeries;
  private final InstantSource clock;
  private final Consumer<String> setAside;

  /**
   * A topology over a topic.
   *
   * @param setAside told what is wrong with each record that cannot be used
   */
  public TelemetryTopology(
      String topic, SchemaIds ids, int maxSeries, InstantSource clock, Consumer<String> setAside) {
    this.topic = topic;
    this.ids = ids;
    this.maxSeries = maxSeries;
    this.clock = clock;
    this.setAside = setAside;
  }

  /** The settings of Kafka Streams: the user's, then those that the topology needs. */
  public static Properties settings(Topics topics, ClientSettings clients, Path stateFolder) {
    Properties settings = new Properties();
    settings.putAll(clients.given());
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, topics.prefix() + "operator-telemetry");
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
    settings.put(
        StreamsConfig.globalConsumerPrefix(ConsumerConfig.ISOLATION_LEVEL_CONFIG),
        "read_committed");
    settings.put(
        StreamsConfig.globalConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
        EmptyKeys.class.getName());
    return settings;
  }

  /** The topology, for Kafka Streams to run. */
  public Topology build() {
    return new Topology()
        .addGlobalStore(
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
                .withLoggingDisabled(),
            "records",
            Serdes.ByteArray().deserializer(),
            Serdes.ByteArray().deserializer(),
            topic,
            "keep",
            Keeper::new);
  }

  private final class Keeper implements Processor<byte[], byte[], Void, Void> {
    private final Set<String> series = new HashSet<>();
    private @Nullable KeyValueStore<String, byte[]> store;
    private Instant sweepAt = Instant.MIN;

    @Override
    public void init(ProcessorContext<Void, Void> context) {
      store = context.getStateStore(STORE);
    }

    @Override
    public void process(Record<byte[], byte[]> incoming) {
      KeyValueStore<String, byte[]> minutes = requireNonNull(store);
      Instant now = clock.instant();
      long keptFrom = now.minus(KEPT).getEpochSecond();
      // A global store has no timers, and only a record can make it grow.
      if (!now.isBefore(sweepAt)) {
        sweep(minutes, keptFrom);
        sweepAt = now.plus(SWEEP_EVERY);
      }
      try {
        TelemetryRecord record = Intake.read(incoming.value(), ids);
        Sample sample =
            Intake.check(
                record, Instant.ofEpochMilli(Math.min(incoming.timestamp(), now.toEpochMilli())));
        if (isOver(sample, keptFrom)) {
          return;
        }
        if (series.size() >= maxSeries && !series.contains(record.series())) {
          throw Intake.refusal(record, "the limit of " + maxSeries + " series is reached");
        }
        series.add(record.series());
        String key = Minute.key(record.series(), sample);
        minutes.put(key, Minute.with(minutes.get(key), sample));
      } catch (BadInputException e) {
        setAside.accept(String.valueOf(e.getMessage()));
      }
    }

    private void sweep(KeyValueStore<String, byte[]> minutes, long keptFrom) {
      List<String> over = new ArrayList<>();
      series.clear();
      try (KeyValueIterator<String, byte[]> all = minutes.all()) {
        all.forEachRemaining(
            minute -> {
              if (Minute.read(minute.value).stream().allMatch(sample -> isOver(sample, keptFrom))) {
                over.add(minute.key);
              } else {
                series.add(Minute.seriesOf(minute.key));
              }
            });
      }
      over.forEach(minutes::delete);
    }
  }

  private static boolean isOver(Sample sample, long keptFrom) {
    return sample.second() + sample.seconds() < keptFrom;
  }
}
