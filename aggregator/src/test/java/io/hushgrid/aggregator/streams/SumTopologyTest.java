package io.hushgrid.aggregator.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.aggregator.sum.FirstReleaseState;
import io.hushgrid.aggregator.sum.Script;
import io.hushgrid.aggregator.sum.SumContract;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The test driver has one task for each stage, so several partitions are tried on a real broker.
 */
class SumTopologyTest extends SumContract {
  private final Wire wire = new Wire(new Topics("test."), Catalogue.IDS);
  private TopologyTestDriver driver;

  SumTopologyTest() {
    super(1);
  }

  @BeforeEach
  void start(@TempDir Path state) {
    Properties properties = new Properties();
    properties.putAll(
        Guarantee.EXACTLY_ONCE.settings(
            wire.topics(), new ClientSettings(Map.of("bootstrap.servers", "127.0.0.1:1"))));
    properties.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    driver =
        new TopologyTestDriver(
            new SumTopology(settings, wire, Guarantee.EXACTLY_ONCE, rejections).build(),
            properties,
            Script.START);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Override
  protected void feed(Envelope record) {
    ProducerRecord<byte[], byte[]> written = wire.write(record, "any key", 0);
    pipe(written.topic(), new TestRecord<>(written.key(), written.value(), written.headers()));
  }

  @Override
  protected List<Envelope> sent() {
    return driver
        .createOutputTopic("test.sums", new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList()
        .stream()
        .map(record -> wire.read(Topic.SUMS, record.value(), record.headers()))
        .toList();
  }

  @Override
  protected void pass(Duration time) {
    driver.advanceWallClockTime(time);
  }

  @Test
  void junkOnAnyTopicIsCountedAndStopsNothing() {
    open(2);
    for (String topic : List.of("rounds", "shares", "aggregator-notices", "aggregator-reports")) {
      pipe("test." + topic, new TestRecord<>(null, (byte[]) null));
      pipe("test." + topic, new TestRecord<>(new byte[1], new byte[] {1, 2, 3}));
    }
    pipe("test.shares", new TestRecord<>(null, wire.write(script.share(1, 0), "run", 0).value()));
    answer(1, 0, 1);
    assertThat(setAside).hasSize(9).containsOnly(Reason.UNDECODABLE, Reason.BAD_SIGNATURE);
    assertThat(tallies()).containsExactly(Script.everyoneOnce(2));
  }

  @Test
  void anInnerRecordOfALaterReleaseStopsItsStageAndIsNotSetAside() {
    assertThatThrownBy(
            () ->
                pipe("test.aggregator-notices", new TestRecord<>(new byte[4], new byte[] {99, 0})))
        .rootCause()
        .hasMessageContaining("'notice' has version 99");
    assertThat(setAside).isEmpty();
  }

  @Test
  void aRoundThatTheFirstReleaseLeftOpenIsFinished() {
    for (String store : List.of("relay", "partition", "fleet")) {
      FirstReleaseState.in(store)
          .forEach(
              row -> driver.<String, byte[]>getKeyValueStore(store).put(row.key(), row.value()));
    }
    for (FirstReleaseState share : FirstReleaseState.in("shares")) {
      String[] signed = share.key().split(":", -1);
      Headers headers =
          new RecordHeaders()
              .add("hushgrid.signer", HexFormat.of().parseHex(signed[0]))
              .add("hushgrid.signature", HexFormat.of().parseHex(signed[1]));
      pipe("test.shares", new TestRecord<>(null, share.value(), headers));
    }
    assertThat(tallies()).containsExactly(Script.everyoneOnce(3));
  }

  @Test
  void theOutcomeLeavesOneMarkerInEachStoreAndExpiryLeavesNothing() {
    open(6);
    answer(1, 0, 1);
    answer(2, 3);
    feed(script.share(2, 0, new long[1], Script.key()));
    feed(script.end());
    assertThat(keys()).containsExactly("run/run", "run/run", "run/run");
    pass(Script.LIFETIME.plusMinutes(2));
    assertThat(keys()).isEmpty();
  }

  @Test
  void aRunThatNeverEndsIsDroppedWhenItExpires() {
    open(3);
    answer(1, 0, 1, 2);
    answer(2, 0);
    feed(script.share(2, 0, new long[1], Script.key()));
    assertThat(keys()).isNotEmpty();
    pass(Script.LIFETIME.plusMinutes(2));
    assertThat(keys()).isEmpty();
  }

  private List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (String store : List.of("relay", "partition", "fleet")) {
      try (KeyValueIterator<String, byte[]> rows =
          driver.<String, byte[]>getKeyValueStore(store).all()) {
        rows.forEachRemaining(row -> keys.add(row.key));
      }
    }
    return keys;
  }

  private void pipe(String topic, TestRecord<byte[], byte[]> record) {
    driver
        .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(record);
  }
}
