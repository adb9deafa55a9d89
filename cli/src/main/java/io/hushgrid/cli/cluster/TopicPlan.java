package io.hushgrid.cli.cluster;

import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.protocol.kafka.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/**
 * Every topic of a deployment, but for the changelogs that Kafka Streams makes itself.
 *
 * @param topics Their names.
 * @param sharePartitions How far the aggregator's work can be divided.
 * @param replicas The copies of each partition, where not the cluster's default.
 * @param retention How long a run's records stay, where not the cluster's default.
 */
public record TopicPlan(
    Topics topics, int sharePartitions, Optional<Short> replicas, Optional<Duration> retention) {
  /** The topics to create. */
  public List<NewTopic> definitions() {
    return Stream.of(
            topics.layout(sharePartitions, sharePartitions),
            List.of(topics.requests(), topics.telemetry()),
            SumTopology.innerTopics(topics, sharePartitions))
        .flatMap(List::stream)
        .map(this::tuned)
        .toList();
  }

  private NewTopic tuned(NewTopic topic) {
    Map<String, String> configs = new TreeMap<>(topic.configs());
    retention.ifPresent(
        kept ->
            configs.putIfAbsent(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(kept.toMillis())));
    return new NewTopic(topic.name(), Optional.of(topic.numPartitions()), replicas)
        .configs(configs);
  }
}
