package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RoundEvent;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Follows the rounds topic, so that a test can strike in the midst of a run. */
final class RoundWatch implements AutoCloseable {
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Wire wire;
  private final Bytes operator;

  RoundWatch(ClientSettings clients, Wire wire, Bytes operator) {
    this.wire = wire;
    this.operator = operator;
    consumer = new KafkaConsumer<>(clients.consumer());
    consumer.assign(
        List.of(
            new TopicPartition(wire.topics().nameOf(Topic.ROUNDS), 0),
            new TopicPartition(wire.topics().nameOf(Topic.GROUPS), 0)));
  }

  /** Waits until a round has been asked, and gives the latest. The run must not have ended. */
  int await(String runId, int round) {
    byte[] key = runId.getBytes(StandardCharsets.UTF_8);
    int latest = 0;
    Instant deadline = Instant.now().plus(ServiceProcess.PATIENCE);
    while (latest < round) {
      assertThat(Instant.now()).as("waiting for round " + round).isBefore(deadline);
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        if (Arrays.equals(key, record.key())) {
          RoundEvent event = wire.read(record).openRoundRecord(operator).event();
          assertThat(event)
              .as("the run ended before round " + round)
              .isNotInstanceOf(Outcome.class);
          latest = event instanceof Query query ? query.round() : latest;
        }
      }
    }
    return latest;
  }

  @Override
  public void close() {
    consumer.close();
  }
}
