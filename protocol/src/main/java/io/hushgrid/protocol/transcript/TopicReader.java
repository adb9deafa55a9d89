package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Reads one run from the live topics, as they stand when it is opened, in the order of {@link
 * CausalOrder}. It holds one fetch of each partition at most. A run that the topics do not hold has
 * no records. Its methods throw {@link KafkaException} if the cluster cannot be read.
 */
public final class TopicReader implements RecordSource {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration STALLED = Duration.ofMinutes(2);

  private final Consumer<byte[], byte[]> consumer;
  private final Wire wire;
  private final CausalOrder order;
  private final Map<String, Object> properties;
  private final Instant since;
  private final Set<Topic<?>> marked = new HashSet<>();
  private final Map<TopicPartition, Long> ends = new HashMap<>();
  private final Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> fetched =
      new HashMap<>();

  private TopicReader(
      Map<String, Object> properties,
      Wire wire,
      String runId,
      @Nullable Bytes operator,
      Instant since,
      Rejections rejections) {
    this.consumer = new KafkaConsumer<>(properties);
    this.properties = properties;
    this.since = since;
    this.wire = wire;
    this.order = new CausalOrder(this::read, runId, operator, rejections);
  }

  /**
   * Opens a run.
   *
   * @param operator the operator's key; null to believe whoever first announced the run
   * @param since a time before the run by every writer's clock, which saves reading older runs;
   *     {@link Instant#EPOCH} reads everything
   * @param rejections hears of each record that is left out, other than those of other runs
   */
  public static TopicReader open(
      ClientSettings settings,
      Wire wire,
      String runId,
      @Nullable Bytes operator,
      Instant since,
      Rejections rejections) {
    Map<String, Object> properties = settings.consumer();
    // Everything that is wanted is there already, so no fetch need wait for more.
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
    TopicReader reader = new TopicReader(properties, wire, runId, operator, since, rejections);
    try {
      // The groups topic need not exist, so it waits until a run turns out to use it.
      reader.mark(Topic.ofRunUnder(Protocol.OLDEST));
      return reader;
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /**
   * Notes where each partition ends, the rounds first, so that what they refer to is within reach.
   */
  private void mark(List<Topic<?>> topics) {
    Map<String, Object> unisolated = new HashMap<>(properties);
    unisolated.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
    Map<TopicPartition, Long> times = new HashMap<>();
    try (Consumer<byte[], byte[]> uncommitted = new KafkaConsumer<>(unisolated)) {
      for (Topic<?> topic : topics) {
        List<TopicPartition> partitions =
            consumer.partitionsFor(wire.topics().nameOf(topic)).stream()
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        // A transaction commits partition by partition, so the operator's last may still be open
        // here.
        boolean operators =
            List.of(Topic.GROUPS, Topic.CUTS, Topic.PLANS, Topic.NODES, Topic.DELIVERIES)
                .contains(topic);
        ends.putAll((operators ? uncommitted : consumer).endOffsets(partitions));
        partitions.forEach(partition -> times.put(partition, Math.max(0, since.toEpochMilli())));
      }
    }
    marked.addAll(topics);
    consumer.assign(ends.keySet());
    Map<TopicPartition, OffsetAndTimestamp> starts = consumer.offsetsForTimes(times);
    for (TopicPartition partition : times.keySet()) {
      OffsetAndTimestamp start = starts.get(partition);
      if (start == null) {
        consumer.seekToBeginning(List.of(partition));
      } else {
        consumer.seek(partition, start.offset());
      }
    }
  }

  @Override
  public Optional<Envelope> next() {
    return order.next();
  }

  private Optional<Envelope> read(Topic<?> topic, int number) {
    if (!marked.contains(topic)) {
      mark(List.of(topic));
    }
    TopicPartition partition = new TopicPartition(wire.topics().nameOf(topic), number);
    Long end = ends.get(partition);
    if (end == null) {
      return Optional.empty();
    }
    Deque<ConsumerRecord<byte[], byte[]>> batch =
        fetched.computeIfAbsent(partition, unused -> new ArrayDeque<>());
    if (batch.isEmpty() && consumer.position(partition) < end) {
      consumer.pause(ends.keySet());
      consumer.resume(List.of(partition));
      long deadline = System.nanoTime() + STALLED.toNanos();
      while (batch.isEmpty() && consumer.position(partition) < end) {
        if (System.nanoTime() - deadline > 0) {
          throw new TimeoutException("nothing came from " + partition + " in two minutes");
        }
        batch.addAll(consumer.poll(POLL).records(partition));
      }
    }
    return batch.isEmpty() || batch.getFirst().offset() >= end
        ? Optional.empty()
        : Optional.of(wire.read(batch.removeFirst()));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
