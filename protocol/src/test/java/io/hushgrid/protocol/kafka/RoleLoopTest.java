package io.hushgrid.protocol.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.Sum;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class RoleLoopTest {
  private static final TopicPartition SUMS = new TopicPartition("test.sums", 0);

  private final Wire wire = new Wire(new Topics("test."), Catalogue.IDS);
  private final Envelope sum =
      Envelope.sign(
          Topic.SUMS,
          new Sum("run", 1, Bytes.EMPTY, new Conflict(0), 0),
          SigningKey.fromSecret(new byte[32]));
  private final List<String> events = new ArrayList<>();

  @Test
  void aRoleActsOnlyOnceCaughtUpAndEachActThatSendsIsOneTransaction() {
    MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest");
    consumer.updateBeginningOffsets(Map.of(SUMS, 0L));
    consumer.updateEndOffsets(Map.of(SUMS, 3L));
    consumer.schedulePollTask(() -> consumer.addRecord(at(0)));
    consumer.schedulePollTask(
        () -> consumer.addRecord(new ConsumerRecord<>(SUMS.topic(), 0, 1, null, new byte[] {7})));
    consumer.schedulePollTask(() -> consumer.addRecord(at(2)));
    MockProducer<byte[], byte[]> producer = producer(true);
    producer.initTransactions();
    Role role =
        new Role() {
          @Override
          public void observe(Envelope record) {
            events.add("round " + record.open(Topic.SUMS).round());
          }

          @Override
          public void act(Outbox outbox) {
            if (!events.contains("act")) {
              outbox.send(sum, "run", 0);
              outbox.send(sum, "run", 0);
            }
            events.add("act");
          }
        };

    try (RoleLoop loop =
        new RoleLoop(consumer, wire, role, rejection -> events.add(rejection.reason().label()))) {
      loop.follow(
          List.of(Topic.SUMS), new Publisher(producer, wire, true), () -> events.size() >= 6);
    }

    assertThat(events).containsExactly("round 1", "undecodable", "round 1", "act", "act", "act");
    assertThat(producer.commitCount()).isEqualTo(1);
    assertThat(producer.history()).hasSize(2);
  }

  @Test
  void aLostRecordStopsThePublisherAtTheEndOfItsStep() {
    MockProducer<byte[], byte[]> producer = producer(false);
    Publisher publisher = new Publisher(producer, wire, false);
    publisher.send(sum, "run", 0);
    producer.errorNext(new IllegalStateException("disk full"));
    assertThatThrownBy(publisher::endStep)
        .isInstanceOf(KafkaException.class)
        .hasRootCauseMessage("disk full");
  }

  @Test
  void noRecordLingersPastItsStep() {
    MockProducer<byte[], byte[]> producer = producer(false);
    Publisher publisher = new Publisher(producer, wire, false);
    publisher.send(sum, "run", 0);
    assertThat(producer.flushed()).isFalse();
    publisher.endStep();
    assertThat(producer.flushed()).isTrue();
  }

  @Test
  void aTransactionIsCommittedOnlyOnceKafkaHasItsRecords() {
    MockProducer<byte[], byte[]> producer =
        new MockProducer<>(false, null, new ByteArraySerializer(), new ByteArraySerializer()) {
          @Override
          public void commitTransaction() {
            events.add(flushed() ? "committed in order" : "overtook a record");
            super.commitTransaction();
          }
        };
    producer.initTransactions();
    Publisher publisher = new Publisher(producer, wire, true);
    publisher.send(sum, "run", 0);
    publisher.endStep();
    assertThat(events).containsExactly("committed in order");
  }

  @Test
  void aRecordIsKeyedByItsRunAndFramedForConfluentsClients() {
    ProducerRecord<byte[], byte[]> record = wire.write(sum, "run", 0);
    assertThat(record.key()).asString(StandardCharsets.UTF_8).isEqualTo("run");
    assertThat(record.value()).startsWith(0, 0, 0, 0, 4).endsWith(sum.body().toArray());
    assertThat(record.headers())
        .extracting(header -> header.key())
        .containsExactly("hushgrid.signer", "hushgrid.signature");
  }

  @Test
  void usersPropertiesPassThroughButCannotExposeUncommittedRecords() {
    ClientSettings settings =
        new ClientSettings(
            Map.of(
                "bootstrap.servers",
                "127.0.0.1:1",
                "security.protocol",
                "SSL",
                "producer.linger.ms",
                "7",
                "isolation.level",
                "read_uncommitted"));
    assertThat(settings.producer())
        .containsEntry("security.protocol", "SSL")
        .containsEntry("linger.ms", "7");
    assertThat(settings.consumer())
        .containsEntry("security.protocol", "SSL")
        .containsEntry("isolation.level", "read_committed")
        .doesNotContainKey("linger.ms");
  }

  private static MockProducer<byte[], byte[]> producer(boolean autoComplete) {
    return new MockProducer<>(
        autoComplete, null, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private ConsumerRecord<byte[], byte[]> at(long offset) {
    ProducerRecord<byte[], byte[]> written = wire.write(sum, "run", 0);
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>(SUMS.topic(), 0, offset, written.key(), written.value());
    written.headers().forEach(record.headers()::add);
    return record;
  }
}
