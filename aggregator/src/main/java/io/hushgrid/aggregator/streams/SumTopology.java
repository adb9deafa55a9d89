package io.hushgrid.aggregator.streams;

import io.hushgrid.aggregator.streams.StageProcessor.Stage;
import io.hushgrid.aggregator.streams.StageProcessor.Task;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.FleetSum;
import io.hushgrid.aggregator.sum.Notice;
import io.hushgrid.aggregator.sum.PartitionSum;
import io.hushgrid.aggregator.sum.Relay;
import io.hushgrid.aggregator.sum.Report;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.RoundRecord;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;

/**
 * The aggregator's topology: rounds and groups to notices, notices and shares to reports, reports
 * to sums. The two inner topics are not signed, so only the aggregator may be allowed to write
 * them.
 */
public final class SumTopology {
  private static final String RELAY = "relay";
  private static final String GROUP_RELAY = "group-relay";
  private static final String PARTITION = "partition";
  private static final String FLEET = "fleet";

  /** A start reads a changelog's open segment whole, since only closed ones are compacted. */
  private static final Map<String, String> CHANGELOG =
      Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT,
          TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(Topics.MAX_CHANGELOG_BYTES),
          TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));

  private final Function<Topic<?>, AggregatorSettings> settings;
  private final Wire wire;
  private final Guarantee guarantee;
  private final Rejections rejections;

  /** A topology that tells of each record that it sets aside. */
  public SumTopology(
      AggregatorSettings settings, Wire wire, Guarantee guarantee, Rejections rejections) {
    this(topic -> settings, wire, guarantee, rejections);
  }

  /**
   * The same, with settings that each task asks for as it starts, once the brokers answer. It names
   * the public topic that it serves.
   */
  public SumTopology(
      Function<Topic<?>, AggregatorSettings> settings,
      Wire wire,
      Guarantee guarantee,
      Rejections rejections) {
    this.settings = settings;
    this.wire = wire;
    this.guarantee = guarantee;
    this.rejections = rejections;
  }

  /** The inner topics, which must exist before the topology starts. */
  public static List<NewTopic> innerTopics(Topics topics, int partitions) {
    return List.of(Topics.define(notices(topics), partitions), Topics.define(reports(topics), 1));
  }

  /**
   * The names of the inner topics and of the changelogs of {@link #build}, under the default
   * application id.
   */
  public static List<String> allInnerTopics(Topics topics) {
    return Stream.concat(
            Stream.of(notices(topics), reports(topics)),
            Stream.of(RELAY, PARTITION, FLEET, GROUP_RELAY)
                .map(store -> applicationId(topics) + "-" + store + "-changelog"))
        .toList();
  }

  /**
   * The changelogs of a service, which Kafka Streams would otherwise make with the cluster's
   * replication.
   */
  public static List<NewTopic> changelogs(Topics topics, int partitions) {
    String sums = applicationId(topics);
    return List.of(
        changelog(sums, RELAY, 1),
        changelog(sums, PARTITION, partitions),
        changelog(sums, FLEET, 1),
        changelog(groupsApplicationId(topics), GROUP_RELAY, partitions));
  }

  private static NewTopic changelog(String application, String store, int partitions) {
    return Topics.define(application + "-" + store + "-changelog", partitions).configs(CHANGELOG);
  }

  /** The default application id, which also names the consumer group. */
  public static String applicationId(Topics topics) {
    return topics.prefix() + "aggregator";
  }

  /** The application id of {@link #buildGroupRelay}, where it runs apart. */
  public static String groupsApplicationId(Topics topics) {
    return applicationId(topics) + "-groups";
  }

  private static String notices(Topics topics) {
    return topics.prefix() + "aggregator-notices";
  }

  private static String reports(Topics topics) {
    return topics.prefix() + "aggregator-reports";
  }

  /** Builds all of it as one application, to be run with its guarantee's settings. */
  public Topology build() {
    return withRelay(buildWithoutGroupRelay(), GROUP_RELAY, Topic.GROUPS);
  }

  /**
   * Builds the stage that reads the groups topic. A service runs it as an application of its own:
   * Kafka Streams cannot mix topologies in one application, as an upgrade of one instance at a time
   * would, and a deployment on protocol 1 need not have the topic.
   */
  public Topology buildGroupRelay() {
    return withRelay(new Topology(), GROUP_RELAY, Topic.GROUPS);
  }

  /** Builds the rest, which has the same tasks and stores as in release 0.1.0. */
  public Topology buildWithoutGroupRelay() {
    Topics topics = wire.topics();
    Topology topology = withRelay(new Topology(), RELAY, Topic.ROUNDS);
    // One source for both topics gives each task the same partition of the two.
    addStage(topology, PARTITION, this::partition, topics.nameOf(Topic.SHARES), notices(topics));
    addSink(topology, PARTITION, reports(topics), key -> 0);
    addStage(topology, FLEET, this::fleet, reports(topics));
    addSink(topology, FLEET, topics.nameOf(Topic.SUMS), key -> 0);
    return topology;
  }

  private Topology withRelay(Topology topology, String name, Topic<RoundRecord> input) {
    addStage(topology, name, task -> relay(task, input), wire.topics().nameOf(input));
    addSink(topology, name, notices(wire.topics()), key -> ByteBuffer.wrap(key).getInt());
    return topology;
  }

  private Stage relay(Task task, Topic<RoundRecord> input) {
    Relay.Sink sink =
        (partition, notice) ->
            task.emit(
                ByteBuffer.allocate(Integer.BYTES).putInt(partition).array(),
                Notice.FORMAT.write(notice),
                null);
    Relay relay = new Relay(settings.apply(input), task.store(), task, sink);
    return new Stage(
        record -> relay.take(wire.read(input, record.value(), record.headers()), task.partition()),
        relay::expire);
  }

  private Stage partition(Task task) {
    Consumer<Report> sink =
        report ->
            task.emit(
                report.runId().getBytes(StandardCharsets.UTF_8), Report.FORMAT.write(report), null);
    PartitionSum sum =
        new PartitionSum(
            task.partition(), settings.apply(Topic.SHARES), task.store(), task, rejections, sink);
    String notices = notices(wire.topics());
    return new Stage(
        record -> {
          if (notices.equals(task.context().recordMetadata().orElseThrow().topic())) {
            sum.take(Notice.FORMAT.read(record.value()));
          } else {
            sum.take(wire.read(Topic.SHARES, record.value(), record.headers()));
          }
        },
        sum::expire);
  }

  private Stage fleet(Task task) {
    Outbox outbox =
        (signed, runId, partition) -> {
          ProducerRecord<byte[], byte[]> written = wire.write(signed, runId, partition);
          task.emit(written.key(), written.value(), written.headers());
        };
    FleetSum sum = new FleetSum(settings.apply(Topic.SUMS), task.store(), task, outbox);
    return new Stage(record -> sum.take(Report.FORMAT.read(record.value())), sum::expire);
  }

  private void addStage(
      Topology topology, String name, Function<Task, Stage> stage, String... inputs) {
    // A sender picks its own timestamp, and one far from the broker's clock would be refused when
    // the changelog repeats it. Notices go first, so that few shares have to wait for theirs.
    String notices = notices(wire.topics());
    topology
        .addSource(
            AutoOffsetReset.earliest(),
            name + "-in",
            (record, partitionTime) ->
                System.currentTimeMillis() - (record.topic().equals(notices) ? 60_000 : 0),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer(),
            inputs)
        .addProcessor(
            name, () -> new StageProcessor(name, stage, guarantee, rejections), name + "-in")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
                .withCachingEnabled()
                .withLoggingEnabled(CHANGELOG),
            name);
  }

  private static void addSink(
      Topology topology, String stage, String topic, ToIntFunction<byte[]> partitionOfKey) {
    topology.addSink(
        stage + "-out",
        topic,
        new ByteArraySerializer(),
        new ByteArraySerializer(),
        (name, key, value, count) -> Optional.of(Set.of(partitionOfKey.applyAsInt(key))),
        stage);
  }
}
