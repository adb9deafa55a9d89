package io.hushgrid.cli.cluster;

import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * Every topic of a deployment.
 *
 * @param topics Their names.
 * @param sharePartitions How far the aggregator's work can be divided.
 * @param replicas The copies of each partition, where not the cluster's default.
 * @param retention How long a run's records stay, where not the cluster's default.
 * @param sharesRetention How long shares stay, where not as long as the rest.
 * @param diskGib The room for one copy of the topics that grow with the fleet; 0 for no limit.
 */
public record TopicPlan(
    Topics topics,
    int sharePartitions,
    Optional<Short> replicas,
    Optional<Duration> retention,
    Optional<Duration> sharesRetention,
    int diskGib) {
  /** It leaves a broker of 100 GiB room for open segments and the small topics. */
  public static final int DEFAULT_DISK_GIB = 72;

  /** Kafka deletes whole segments, so each partition can pass its limit by one. */
  private static final int SEGMENT_BYTES = 256 << 20;

  private static final String NO_LIMIT = "-1";
  private static final int SEGMENTS_IN_RETENTION = 10;
  private static final long SHORTEST_SEGMENT_MS = Duration.ofMinutes(10).toMillis();
  private static final long LONGEST_SEGMENT_MS = Duration.ofDays(1).toMillis();

  /** A plan with the usual limit on the disk. */
  public TopicPlan(
      Topics topics, int sharePartitions, Optional<Short> replicas, Optional<Duration> retention) {
    this(topics, sharePartitions, replicas, retention, Optional.empty(), DEFAULT_DISK_GIB);
  }

  /** The topics to create. */
  public List<NewTopic> definitions() {
    return Stream.of(
            topics.layout(sharePartitions, sharePartitions),
            List.of(topics.requests(), topics.telemetry()),
            SumTopology.innerTopics(topics, sharePartitions),
            SumTopology.changelogs(topics, sharePartitions))
        .flatMap(List::stream)
        .map(this::tuned)
        .toList();
  }

  private NewTopic tuned(NewTopic topic) {
    Map<String, String> configs = new TreeMap<>(topic.configs());
    if (TopicConfig.CLEANUP_POLICY_DELETE.equals(configs.get(TopicConfig.CLEANUP_POLICY_CONFIG))) {
      sharesRetention
          .filter(kept -> topic.name().equals(topics.nameOf(Topic.SHARES)))
          .or(() -> retention)
          .ifPresent(
              kept ->
                  configs.putIfAbsent(
                      TopicConfig.RETENTION_MS_CONFIG, String.valueOf(kept.toMillis())));
      // Or else the cluster's default could remove records before their time.
      configs.put(TopicConfig.RETENTION_BYTES_CONFIG, NO_LIMIT);
    }
    String keptMs = configs.get(TopicConfig.RETENTION_MS_CONFIG);
    if (!NO_LIMIT.equals(keptMs)) {
      configs.put(TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(segmentMs(keptMs)));
    }
    int part = percentOfDisk(topic.name().substring(topics.prefix().length()));
    if (part > 0) {
      long mib = Math.max(1, 1024L * diskGib * part / 100 / topic.numPartitions());
      configs.put(
          TopicConfig.RETENTION_BYTES_CONFIG, diskGib == 0 ? NO_LIMIT : String.valueOf(mib << 20));
      configs.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(SEGMENT_BYTES));
    }
    // With three copies, one broker can be away and no acknowledged record rests on one disk.
    replicas.ifPresent(
        copies -> configs.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, copies > 2 ? "2" : "1"));
    return new NewTopic(topic.name(), Optional.of(topic.numPartitions()), replicas)
        .configs(configs);
  }

  /** A topic's part of the disk; 0 for one that does not grow with the fleet. */
  private static int percentOfDisk(String topic) {
    return switch (topic) {
      case "shares" -> 60;
      case "sums" -> 10;
      case "enrolments" -> 8;
      case "rounds" -> 6;
      case "groups", "cuts" -> 5;
      case "aggregator-reports", "aggregator-notices" -> 3;
      default -> 0;
    };
  }

  /**
   * How long a segment takes records. It is removed only once its newest has expired, and compacted
   * only once it is closed, so a record can outstay its retention by this much.
   */
  private static long segmentMs(@Nullable String retentionMs) {
    if (retentionMs == null) {
      return LONGEST_SEGMENT_MS;
    }
    long part = Long.parseLong(retentionMs) / SEGMENTS_IN_RETENTION;
    return Math.max(SHORTEST_SEGMENT_MS, Math.min(LONGEST_SEGMENT_MS, part));
  }
}
