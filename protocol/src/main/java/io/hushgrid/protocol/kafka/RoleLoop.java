package io.hushgrid.protocol.kafka;

import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.Role;
import io.hushgrid.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/**
 * Drives a role from Kafka, on the caller's thread. It reads each topic from its start, or from a
 * given time, and lets the role act only once it has seen all that was there, so a restart is the
 * usual path.
 */
public final class RoleLoop implements AutoCloseable {
  /** The longest that a role waits for its next chance to act when no record comes. */
  private static final Duration TICK = Duration.ofMillis(50);

  private final Consumer<byte[], byte[]> consumer;
  private final Wire wire;
  private final Role role;
  private final Rejections rejections;
  private final Set<String> uncounted = new HashSet<>();
  private volatile boolean caughtUp;
  private Optional<Instant> since = Optional.empty();
  private Instant observedAt = Instant.EPOCH;

  /** A loop with a consumer of its own. */
  public RoleLoop(ClientSettings settings, Wire wire, Role role, Rejections rejections) {
    this(new KafkaConsumer<>(settings.consumer()), wire, role, rejections);
  }

  RoleLoop(Consumer<byte[], byte[]> consumer, Wire wire, Role role, Rejections rejections) {
    this.consumer = consumer;
    this.wire = wire;
    this.role = role;
    this.rejections = rejections;
  }

  /**
   * Has the role observe what the topics hold now, without acting: its own past, when it recovers.
   */
  public void replay(List<Topic<?>> topics, BooleanSupplier done) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (Topic<?> topic : topics) {
      String name = wire.topics().nameOf(topic);
      // A broker may not yet know of a new topic, but every topic has a partition 0.
      int count = topic.equals(Topic.SHARES) ? Math.max(1, consumer.partitionsFor(name).size()) : 1;
      IntStream.range(0, count)
          .forEach(partition -> partitions.add(new TopicPartition(name, partition)));
    }
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    since.ifPresent(
        time ->
            seek(
                partitions.stream()
                    .collect(
                        Collectors.toMap(partition -> partition, partition -> time.toEpochMilli())),
                ends));
    catchUp(ends, done);
  }

  /** Passes over the records before the first whose timestamp is this one or later. */
  public void skipTo(Instant timestamp) {
    since = Optional.of(timestamp);
  }

  /** Sets this topic's bad records aside uncounted, where another reader counts them. */
  public void leaveUncounted(Topic<?> topic) {
    uncounted.add(wire.topics().nameOf(topic));
  }

  /** The timestamp of the record that the role is observing. */
  public Instant observedAt() {
    return observedAt;
  }

  private void seek(Map<TopicPartition, Long> times, Map<TopicPartition, Long> ends) {
    Map<TopicPartition, OffsetAndTimestamp> starts = consumer.offsetsForTimes(times);
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp start = starts.get(partition);
          consumer.seek(partition, start == null ? end : start.offset());
        });
  }

  /**
   * Starts to read the partitions of the groups topic that the role has come to need. A party whose
   * runs are all of protocol 1 never touches that topic, which need not exist.
   */
  private void joinGroups(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      Map<TopicPartition, Long> times = new HashMap<>();
      role.groupPartitions()
          .forEach(
              (partition, since) ->
                  times.put(
                      new TopicPartition(wire.topics().nameOf(Topic.GROUPS), partition),
                      Math.max(0, since.toEpochMilli())));
      Set<TopicPartition> assigned = new HashSet<>(consumer.assignment());
      times.keySet().removeAll(assigned);
      if (times.isEmpty()) {
        return;
      }
      assigned.addAll(times.keySet());
      consumer.assign(assigned);
      Map<TopicPartition, Long> ends = consumer.endOffsets(times.keySet());
      seek(times, ends);
      catchUp(ends, done);
    }
  }

  private void catchUp(Map<TopicPartition, Long> ends, BooleanSupplier done) {
    while (!done.getAsBoolean()
        && ends.entrySet().stream()
            .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      observeBatch();
    }
  }

  /**
   * Catches up with the topics, then observes and acts until told that it is done. What one act
   * sends is one step of the publisher.
   */
  public void follow(List<Topic<?>> topics, Publisher publisher, BooleanSupplier done) {
    replay(topics, done);
    joinGroups(done);
    caughtUp = !done.getAsBoolean();
    while (!done.getAsBoolean()) {
      role.act(publisher);
      publisher.endStep();
      if (!done.getAsBoolean()) {
        observeBatch();
        joinGroups(done);
      }
    }
  }

  /** Whether the role has begun to act. Any thread may ask. */
  public boolean caughtUp() {
    return caughtUp;
  }

  private void observeBatch() {
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(TICK)) {
      observedAt = Instant.ofEpochMilli(Math.max(0, record.timestamp()));
      Rejections counter = uncounted.contains(record.topic()) ? rejection -> {} : rejections;
      counter.guard(() -> role.observe(wire.read(record)));
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
