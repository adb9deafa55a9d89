package io.hushgrid.operator.service.kafka;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Bookmark;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;

/** One deployment's topics. Its fixed transactional id is what fences a second operator. */
public final class KafkaJournal implements Journal {
  private static final List<Topic<?>> READ_IN_A_RUN =
      List.of(Topic.ROUNDS, Topic.CUTS, Topic.ENROLMENTS, Topic.SUMS);

  private final ClientSettings clients;
  private final Wire wire;
  private final Rejections rejections;

  /** A journal that connects when it is first used. */
  public KafkaJournal(ClientSettings clients, Wire wire, Rejections rejections) {
    Map<String, String> given = new HashMap<>(clients.given());
    if (!given.containsKey("max.block.ms")) {
      // A caller of the API may be waiting for the commit.
      given.putIfAbsent("producer.max.block.ms", "30000");
    }
    this.clients = new ClientSettings(given);
    this.wire = wire;
    this.rejections = rejections;
  }

  @Override
  public Writer claim() {
    Publisher publisher =
        attempt(() -> Publisher.transactional(clients, wire, wire.topics().prefix() + "operator"));
    return new Writer() {
      private int groupPartitions;

      private int partitionOf(Envelope record) {
        if (!record.topic().equals(Topic.GROUPS)) {
          return 0;
        }
        groupPartitions = groupPartitions == 0 ? partitionsOf(Topic.GROUPS) : groupPartitions;
        return record.peekRoundRecord().group() % groupPartitions;
      }

      @Override
      public void commit(String runId, List<Envelope> records) {
        attempt(
            () -> {
              records.forEach(record -> publisher.send(record, runId, partitionOf(record)));
              publisher.endStep();
              return true;
            });
      }

      @Override
      public void close() {
        publisher.close();
      }
    };
  }

  @Override
  public List<Bookmark> ends(Protocol protocol) {
    List<Bookmark> places = new ArrayList<>();
    READ_IN_A_RUN.forEach(topic -> places.add(new Bookmark(topic.name(), 0, 0)));
    if (protocol.hasGroups()) {
      IntStream.range(0, partitionsOf(Topic.GROUPS))
          .forEach(partition -> places.add(new Bookmark(Topic.GROUPS.name(), partition, 0)));
    }
    try (KafkaReader reader = read(places)) {
      return reader.ends();
    }
  }

  @Override
  public boolean holds(Bookmark from) {
    try (KafkaReader reader = read(List.of(from))) {
      return reader.isWhole();
    }
  }

  @Override
  public KafkaReader read(List<Bookmark> from) {
    return attempt(
        () -> new KafkaReader(new KafkaConsumer<>(clients.consumer()), wire, from, rejections));
  }

  @Override
  public int partitionsOf(Topic<?> topic) {
    try (KafkaReader reader = read(Journal.at(topic, 0))) {
      return reader.partitionsOf(topic);
    }
  }

  static <T> T attempt(Supplier<T> call) {
    try {
      return call.get();
    } catch (KafkaException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof ProducerFencedException
            || cause instanceof InvalidProducerEpochException) {
          throw new Fenced(e);
        }
      }
      throw new Outage("Kafka cannot be used: " + e.getMessage(), e);
    }
  }
}
