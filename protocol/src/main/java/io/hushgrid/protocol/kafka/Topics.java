package io.hushgrid.protocol.kafka;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * The names of one deployment's topics.
 *
 * @param prefix What stands before each name, its separator included.
 */
public record Topics(String prefix) {
  /** The prefix of a deployment that names no other. */
  public static final String DEFAULT_PREFIX = "hushgrid.";

  /** The most that Confluent Cloud lets a topic's records be. */
  public static final int MAX_CHANGELOG_BYTES = 8 << 20;

  /** The largest body, with room for its frame, key, headers and batch. */
  public static final int MAX_RECORD_BYTES = Envelope.MAX_BODY_BYTES + (1 << 16);

  /** The month's peak is read from the deliveries, so they outlast a month. */
  public static final Duration DELIVERIES_KEPT = Duration.ofDays(35);

  private static final Duration KNOWN_WITHIN = Duration.ofMinutes(1);
  private static final Pattern LEGAL = Pattern.compile("[a-zA-Z0-9._-]{0,160}");

  /** Refuses a prefix that Kafka would. */
  public Topics {
    if (!LEGAL.matcher(prefix).matches()) {
      throw new IllegalArgumentException(
          "a topic prefix has at most 160 letters, digits, dots, hyphens and underscores");
    }
  }

  /** The topics of a run with throw-away keys, which shares its cluster with others. */
  public Topics ofRun(String runId) {
    return new Topics(prefix + "run-" + runId + ".");
  }

  /** A topic's name in Kafka. */
  public String nameOf(Topic<?> topic) {
    return prefix + topic.name();
  }

  /** The topic that has this name in Kafka, if it is one of these. */
  public Optional<Topic<?>> find(String name) {
    return Topic.SHARED.stream().filter(topic -> nameOf(topic).equals(name)).findFirst();
  }

  /**
   * The topics that several parties read. All but the shares and the groups have one partition,
   * which keeps their order.
   */
  public List<NewTopic> layout(int sharePartitions, int groupPartitions) {
    Map<Topic<?>, Integer> partitions =
        Map.of(Topic.SHARES, sharePartitions, Topic.GROUPS, groupPartitions);
    return Topic.SHARED.stream()
        .map(
            topic ->
                topic.equals(Topic.DELIVERIES)
                    ? keeping(topic, DELIVERIES_KEPT.toMillis())
                    : define(nameOf(topic), partitions.getOrDefault(topic, 1)))
        .toList();
  }

  /** The operator's own topic. It never expires, since it is the list of past runs. */
  public NewTopic requests() {
    return keeping(Topic.REQUESTS, -1);
  }

  /** The telemetry topic. It keeps a record for as long as one may lie ahead, and two days more. */
  public NewTopic telemetry() {
    return keeping(Topic.TELEMETRY, Duration.ofDays(9).toMillis());
  }

  private NewTopic keeping(Topic<?> kind, long retentionMs) {
    NewTopic topic = define(nameOf(kind), 1);
    Map<String, String> configs = new HashMap<>(topic.configs());
    configs.put(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(retentionMs));
    return topic.configs(configs);
  }

  /** A topic that takes the largest record, with the cluster's default replication. */
  public static NewTopic define(String name, int partitions) {
    return new NewTopic(name, Optional.of(partitions), Optional.empty())
        .configs(
            Map.of(
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                String.valueOf(MAX_RECORD_BYTES),
                // A run's records share one key, so compaction would keep only its last.
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE));
  }

  /**
   * Creates the topics that are missing, and waits until a broker knows them.
   *
   * @throws KafkaException if the cluster refuses, or a topic exists with other partitions
   */
  public static void create(Admin admin, List<NewTopic> topics) throws InterruptedException {
    Map<String, KafkaFuture<Void>> created = admin.createTopics(topics).values();
    for (NewTopic topic : topics) {
      try {
        requireNonNull(created.get(topic.name())).get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw new KafkaException("cannot create the topic " + topic.name(), e.getCause());
        }
        checkPartitions(admin, topic);
      }
    }
    awaitKnown(admin, topics.stream().map(NewTopic::name).toList());
  }

  /**
   * The controller answers before the brokers have heard of a topic, and Kafka Streams stops at one
   * that is missing.
   */
  private static void awaitKnown(Admin admin, List<String> names) throws InterruptedException {
    long began = System.nanoTime();
    while (true) {
      try {
        admin.describeTopics(names).allTopicNames().get();
        return;
      } catch (ExecutionException e) {
        if (e.getCause() instanceof AuthorizationException) {
          // The right to create a topic does not bring the right to see it.
          return;
        }
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || System.nanoTime() - began > KNOWN_WITHIN.toNanos()) {
          throw new KafkaException("the brokers do not show the new topics", e.getCause());
        }
      }
      Thread.sleep(20);
    }
  }

  private static void checkPartitions(Admin admin, NewTopic topic) throws InterruptedException {
    try {
      int found =
          requireNonNull(
                  admin
                      .describeTopics(List.of(topic.name()))
                      .allTopicNames()
                      .get()
                      .get(topic.name()))
              .partitions()
              .size();
      if (found != topic.numPartitions()) {
        throw new KafkaException(
            "the topic "
                + topic.name()
                + " has "
                + found
                + " partitions, and needs "
                + topic.numPartitions());
      }
    } catch (ExecutionException e) {
      throw new KafkaException("cannot describe the topic " + topic.name(), e.getCause());
    }
  }
}
