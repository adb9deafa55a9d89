package io.hushgrid.local.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.problems.Evs;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Microgrid;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Plays whole runs over a real broker, then reads all that the broker holds. */
@Timeout(300)
class PrivacyTest {
  private static final Topics TOPICS = new Topics("test.");
  private static final Terms TERMS = LocalRun.defaultTerms(Method.CHAIN);

  private static EmbeddedBroker broker;
  private static ClientSettings clients;

  @BeforeAll
  static void startBroker() throws Exception {
    // So that the aggregator's inner topics outlive the run.
    broker = EmbeddedBroker.temporary(Map.of("delete.topic.enable", "false"));
    clients = new ClientSettings(Map.of("bootstrap.servers", broker.bootstrapServers()));
  }

  @AfterAll
  static void stopBroker() throws IOException {
    broker.close();
  }

  @Test
  void noTopicHoldsAnAgentsNameLimitsAnswersOrSchedule() throws Exception {
    Instance microgrid = Microgrid.generate(22, 3, Instance.DEFAULT_DAY);
    Horizon horizon = microgrid.grid().horizon();
    FixedPoint unit = FixedPoint.forCohort(22);
    LocalRun run = new LocalRun(microgrid.grid(), microgrid.households(), TERMS);
    List<Question> questions = new ArrayList<>();
    run.tap(
        record -> {
          if (record.isRoundRecord()
              && record.peekRoundRecord().event() instanceof Query query
              && !(query.question() instanceof Confirmation)) {
            questions.add(query.question());
          }
        });

    // Exactly once, as a service runs it: every commit then puts the state in the changelogs.
    RunResult result =
        run.play(new KafkaTransport(clients, TOPICS, Catalogue.IDS, Guarantee.EXACTLY_ONCE));

    assertThat(result.status()).isEqualTo("optimal");
    assertThat(run.schedules()).hasSize(22);
    Set<Long> secrets = new HashSet<>();
    long[] someAnswer = {};
    for (Household household : microgrid.households()) {
      Flexible device = (Flexible) household.devices().get(0);
      Stream.of(device.minKw(), device.maxKw(), new double[] {device.energyKwh()})
          .forEach(kw -> addForms(secrets, kw, unit));
      Flexibility plain = household.flexibility(horizon, unit);
      for (Question question : questions) {
        someAnswer = plain.answer(UnpackedQuestion.of(question, horizon.periods()));
        LongStream.of(someAnswer).forEach(secrets::add);
      }
    }
    run.schedules()
        .forEach(agent -> agent.devices().forEach(device -> addForms(secrets, device.kw(), unit)));
    // Zeros and counts are in every record, and say nothing.
    secrets.removeIf(secret -> Math.abs(secret) < 1 << 20);
    assertThat(find(Entries.pack(someAnswer).toArray(), secrets))
        .as("the search finds an answer that is not masked")
        .isNotEmpty();

    List<ConsumerRecord<byte[], byte[]>> records = readEverything();
    Topics own = TOPICS.ofRun(run.runId());
    assertThat(records)
        .extracting(ConsumerRecord::topic)
        // This grid has no nodes, and the run meters nothing.
        .containsAll(
            Topic.OF_A_RUN.stream()
                .filter(topic -> !topic.equals(Topic.NODES) && !topic.equals(Topic.DELIVERIES))
                .map(own::nameOf)
                .toList())
        // Only protocol 1 uses the relay of the rounds topic.
        .containsAll(
            SumTopology.allInnerTopics(own).stream()
                .filter(name -> !name.endsWith("aggregator-relay-changelog"))
                .toList());
    for (ConsumerRecord<byte[], byte[]> record : records) {
      List<byte[]> parts = new ArrayList<>(Arrays.asList(record.key(), record.value()));
      record.headers().forEach(header -> parts.add(header.value()));
      parts.removeIf(Objects::isNull);
      for (byte[] part : parts) {
        assertThat(find(part, secrets)).as("%s at %d", record.topic(), record.offset()).isEmpty();
        assertThat(new String(part, StandardCharsets.ISO_8859_1)).doesNotContain("agent-");
      }
    }
  }

  @Test
  void sharesLookUniformEvenWhenEveryInputIsZero() throws Exception {
    List<Household> idle =
        IntStream.range(0, 3).mapToObj(n -> new Household("idle-" + n, List.of())).toList();
    LocalRun run = new LocalRun(Evs.generate(3, 1, Instance.DEFAULT_DAY).grid(), idle, TERMS);

    RunResult result =
        run.play(new KafkaTransport(clients, TOPICS, Catalogue.IDS, Guarantee.AT_LEAST_ONCE));

    assertThat(result.plan().orElseThrow().aggregateKw())
        .containsOnly(new double[] {0}, within(1e-9));
    Wire wire = new Wire(TOPICS.ofRun(run.runId()), Catalogue.IDS);
    long[] entries =
        readEverything().stream()
            .filter(record -> record.topic().equals(wire.topics().nameOf(Topic.SHARES)))
            .map(record -> wire.read(record).open(Topic.SHARES).masked())
            .flatMapToLong(
                masked -> LongStream.of(Entries.unpack(masked, masked.length() / Long.BYTES)))
            .toArray();
    assertThat(entries).hasSizeGreaterThan(2_000).doesNotContain(0);
    assertThat(LongStream.of(entries).distinct().count()).isEqualTo(entries.length);
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      int[] counts = new int[256];
      for (long entry : entries) {
        counts[(int) (entry >>> shift) & 0xff]++;
      }
      double expected = entries.length / 256.0;
      // Chi-squared with 255 degrees of freedom has a mean of 255 and a deviation of 23.
      assertThat(
              IntStream.of(counts)
                  .mapToDouble(count -> (count - expected) * (count - expected) / expected)
                  .sum())
          .isLessThan(480);
    }
  }

  /** A number as Avro writes a double, as other formats do, and in fixed point. */
  private static void addForms(Set<Long> secrets, double[] values, FixedPoint unit) {
    for (double value : values) {
      if (Math.rint(value * 10) == value * 10) {
        // A limit that happens to be 0.5 cannot be told from the grid's public price of 0.5.
        continue;
      }
      long bits = Double.doubleToLongBits(value);
      Collections.addAll(
          secrets, bits, Long.reverseBytes(bits), unit.floor(value), unit.ceil(value));
    }
  }

  private static List<String> find(byte[] bytes, Set<Long> secrets) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return IntStream.rangeClosed(0, bytes.length - Long.BYTES)
        .mapToObj(buffer::getLong)
        .filter(secrets::contains)
        .map(Long::toHexString)
        .toList();
  }

  private static List<ConsumerRecord<byte[], byte[]>> readEverything() throws Exception {
    Map<String, Object> settings = clients.consumer();
    settings.put("isolation.level", "read_uncommitted");
    try (Admin admin = Admin.create(clients.admin());
        KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(settings)) {
      List<TopicPartition> partitions =
          admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get().stream()
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
      while (partitions.stream()
          .anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
        consumer.poll(Duration.ofMillis(100)).forEach(records::add);
      }
      return records;
    }
  }
}
