package io.hushgrid.operator.service.kafka;

import static io.hushgrid.operator.service.kafka.KafkaJournal.attempt;
import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Bookmark;
import io.hushgrid.schemas.registry.RegistryException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** A consumer of its own, placed at some bookmarks. */
public final class KafkaReader implements Journal.Reader {
  private static final Duration TICK = Duration.ofMillis(50);

  /**
   * A consumer waits for a lost broker for ever and without a word, so silence for this long counts
   * as an outage.
   */
  private static final Duration ANSWER_WITHIN = Duration.ofSeconds(10);

  private final Consumer<byte[], byte[]> consumer;
  private final Wire wire;
  private final Rejections rejections;
  private final Map<TopicPartition, Bookmark> from = new LinkedHashMap<>();

  KafkaReader(
      Consumer<byte[], byte[]> consumer,
      Wire wire,
      List<Bookmark> bookmarks,
      Rejections rejections) {
    this.consumer = consumer;
    this.wire = wire;
    this.rejections = rejections;
    for (Bookmark mark : bookmarks) {
      from.put(new TopicPartition(wire.topics().prefix() + mark.topic(), mark.partition()), mark);
    }
    consumer.assign(from.keySet());
    from.forEach((partition, mark) -> consumer.seek(partition, mark.offset()));
  }

  @Override
  public boolean poll(Journal.Visitor visitor) {
    ConsumerRecords<byte[], byte[]> batch = attempt(() -> consumer.poll(TICK));
    for (ConsumerRecord<byte[], byte[]> record : batch) {
      try {
        visitor.visit(
            wire.read(topicOf(record), record.value(), record.headers()), record.offset());
      } catch (Rejection rejection) {
        rejections.count(rejection);
      } catch (RegistryException e) {
        // The record may be sound, so the run waits for the registry as it would for a broker.
        throw new Journal.Outage(String.valueOf(e.getMessage()), e);
      }
    }
    return !batch.isEmpty();
  }

  @Override
  public void catchUp(Journal.Visitor visitor, BooleanSupplier done) {
    Map<TopicPartition, Long> ends = endOffsets();
    long behind = behind(ends);
    long movedAt = System.nanoTime();
    while (behind > 0 && !done.getAsBoolean()) {
      poll(visitor);
      long before = behind;
      behind = behind(ends);
      if (behind != before) {
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > ANSWER_WITHIN.toNanos()) {
        throw new Journal.Outage("Kafka has stopped sending " + from.keySet(), null);
      }
    }
  }

  private Topic<?> topicOf(ConsumerRecord<?, ?> record) {
    return wire.topics().find(record.topic()).orElse(Topic.REQUESTS);
  }

  private long behind(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - positionIn(end.getKey())))
        .sum();
  }

  private long positionIn(TopicPartition partition) {
    return attempt(() -> consumer.position(partition, ANSWER_WITHIN));
  }

  private Map<TopicPartition, Long> endOffsets() {
    return attempt(() -> consumer.endOffsets(from.keySet(), ANSWER_WITHIN));
  }

  /** Where each of its partitions ends now. */
  List<Bookmark> ends() {
    Map<TopicPartition, Long> offsets = endOffsets();
    List<Bookmark> ends = new ArrayList<>();
    from.forEach(
        (partition, mark) ->
            ends.add(
                new Bookmark(
                    mark.topic(), mark.partition(), requireNonNull(offsets.get(partition)))));
    return ends;
  }

  /** Whether retention has left everything from its bookmarks on. */
  boolean isWhole() {
    return attempt(() -> consumer.beginningOffsets(from.keySet(), ANSWER_WITHIN))
        .entrySet()
        .stream()
        .allMatch(first -> first.getValue() <= requireNonNull(from.get(first.getKey())).offset());
  }

  int partitionsOf(Topic<?> topic) {
    String name = wire.topics().nameOf(topic);
    int count = attempt(() -> consumer.partitionsFor(name, ANSWER_WITHIN)).size();
    if (count == 0) {
      throw new Journal.Outage(
          "the topic " + name + " does not exist; create it with `hushgrid topics`", null);
    }
    return count;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
