package io.hushgrid.protocol.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The settings of Kafka's clients, in three layers: defaults that keep a round short, then any
 * property of the user's, then the few that the protocol depends on. A property that starts with
 * {@code producer.}, {@code consumer.} or {@code admin.} reaches that kind of client alone.
 *
 * <p>It may hold passwords, so it does not print.
 */
public final class ClientSettings {
  private static final List<String> KINDS = List.of("producer.", "consumer.", "admin.");

  private final Map<String, String> user;

  /** Settings from the user's properties, which must name {@code bootstrap.servers}. */
  public ClientSettings(Map<String, String> user) {
    if (user.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "").isBlank()) {
      throw new IllegalArgumentException("bootstrap.servers is not set");
    }
    this.user = Map.copyOf(user);
  }

  /** The user's properties as they were given, prefixes included. */
  public Map<String, String> given() {
    return user;
  }

  /** The settings of an admin client. */
  public Map<String, Object> admin() {
    return withUser(Map.of(), "admin.");
  }

  /** The settings of a producer, which has no transactional id yet. */
  public Map<String, Object> producer() {
    Map<String, Object> settings =
        withUser(
            Map.of(
                // Many agents' shares then travel together. The end of a step sends what is
                // waiting.
                ProducerConfig.LINGER_MS_CONFIG,
                20,
                ProducerConfig.BATCH_SIZE_CONFIG,
                1 << 18,
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                Topics.MAX_RECORD_BYTES,
                // A full buffer blocks the sender, which bounds the memory of a round of any size.
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                32L << 20,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                120_000L,
                ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
                10L),
            "producer.");
    settings.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    settings.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    settings.put(ProducerConfig.ACKS_CONFIG, "all");
    settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    settings.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    return settings;
  }

  /** The settings of a consumer that reads committed records, in no group. */
  public Map<String, Object> consumer() {
    Map<String, Object> settings =
        withUser(
            Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                100,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                2000,
                ConsumerConfig.RECEIVE_BUFFER_CONFIG,
                1 << 20,
                ConsumerConfig.RETRY_BACKOFF_MS_CONFIG,
                10L),
            "consumer.");
    settings.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    settings.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    return settings;
  }

  private Map<String, Object> withUser(Map<String, Object> defaults, String kind) {
    Map<String, Object> settings = new HashMap<>(defaults);
    user.forEach(
        (name, value) -> {
          if (KINDS.stream().noneMatch(name::startsWith)) {
            settings.put(name, value);
          }
        });
    user.forEach(
        (name, value) -> {
          if (name.startsWith(kind)) {
            settings.put(name.substring(kind.length()), value);
          }
        });
    return settings;
  }
}
