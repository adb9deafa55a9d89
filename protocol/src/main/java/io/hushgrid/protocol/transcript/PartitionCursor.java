package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Message;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One run's records in one partition, with room to look at the next before taking it. */
final class PartitionCursor<T extends Message> {
  /** A record whose signature is not yet checked, and what it says. */
  record Item<T>(Envelope record, T message) {}

  private final Partitions partitions;
  private final Topic<T> topic;
  private final int partition;
  private final String runId;
  private final Rejections rejections;
  private @Nullable Item<T> head;

  PartitionCursor(
      Partitions partitions, Topic<T> topic, int partition, String runId, Rejections rejections) {
    this.partitions = partitions;
    this.topic = topic;
    this.partition = partition;
    this.runId = runId;
    this.rejections = rejections;
  }

  /**
   * The next record that passes a check, unless one comes first that is not yet due.
   *
   * @param check throws a {@link Rejection} for a record that is to be set aside
   */
  Optional<Item<T>> next(Predicate<Item<T>> due, Consumer<Item<T>> check) {
    while (true) {
      try {
        Item<T> item = head;
        head = null;
        if (item == null) {
          Optional<Envelope> record = partitions.next(topic, partition);
          if (record.isEmpty()) {
            return Optional.empty();
          }
          item = new Item<>(record.get(), record.get().peek(topic));
        }
        if (!item.message.runId().equals(runId)) {
          continue;
        }
        if (!due.test(item)) {
          head = item;
          return Optional.empty();
        }
        check.accept(item);
        return Optional.of(item);
      } catch (Rejection rejection) {
        rejections.count(rejection);
      }
    }
  }

  /** The next record that this key signed. */
  Optional<Item<T>> nextOf(Bytes signer) {
    return next(item -> true, item -> item.record.requireSignedBy(signer));
  }
}
