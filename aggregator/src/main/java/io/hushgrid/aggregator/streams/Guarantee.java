package io.hushgrid.aggregator.streams;

import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** What the topology promises across a crash. Either way, a member counts once in a sum. */
public enum Guarantee {
  /** State and output move together, and each completed stage commits at once. For a service. */
  EXACTLY_ONCE(StreamsConfig.EXACTLY_ONCE_V2),
  /**
   * Rounds wait for no commit, but a crash can leave the stores half written. Only for an
   * aggregator that is never restarted.
   */
  AT_LEAST_ONCE(StreamsConfig.AT_LEAST_ONCE);

  private final String setting;

  Guarantee(String setting) {
    this.setting = setting;
  }

  /** The settings of Kafka Streams: defaults for short rounds, the user's, then those it needs. */
  public Map<String, Object> settings(Topics topics, ClientSettings clients) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, SumTopology.applicationId(topics));
    // Shares and notices are joined by state, not by time, so no task waits for its other input.
    settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1L);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 64L << 20);
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MAX_CHANGELOG_BYTES);
    settings.put(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10L);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50);
    settings.put(ConsumerConfig.RECEIVE_BUFFER_CONFIG, 1 << 20);
    settings.putAll(clients.given());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, setting);
    settings.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.ISOLATION_LEVEL_CONFIG), "read_committed");
    settings.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG), "earliest");
    return settings;
  }
}
