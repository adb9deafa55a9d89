package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.Audit;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Follower;
import io.hushgrid.auditor.LiveAudit;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.protocol.transcript.TranscriptWriter;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.system.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs on topics that have lost older records. A simulated run is dated long before its records
 * reach the broker, as one is whose operator has backdated it.
 */
@Timeout(600)
class ExpiredRunTest {
  private static final Simulation RUN = new Simulation(1, Scenario.calm(Method.CHAIN, 6)).play();

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static ClientSettings settings;
  private static Admin admin;

  private Wire wire;
  private final List<AuditReport> judged = new ArrayList<>();
  private final List<String> expired = new ArrayList<>();

  @BeforeAll
  static void startBroker() throws Exception {
    KeyFiles.generate(Party.AUDITOR, folder, folder, new SecureRandom());
    broker = EmbeddedBroker.temporary(Map.of());
    settings = new ClientSettings(Map.of("bootstrap.servers", broker.bootstrapServers()));
    admin = Admin.create(settings.admin());
  }

  @AfterAll
  static void stopBroker() throws Exception {
    admin.close();
    broker.close();
  }

  private void publish(String prefix, List<Envelope> records) throws Exception {
    wire = new Wire(new Topics(prefix), Catalogue.IDS);
    Topics.create(admin, wire.topics().layout(Logs.SHARE_PARTITIONS, Logs.GROUP_PARTITIONS));
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(settings.producer())) {
      for (Topic<?> topic : Topic.OF_A_RUN) {
        producer.send(new ProducerRecord<>(first(topic).topic(), 0, null, new byte[1])).get();
        removeBefore(topic, 1);
      }
      for (Envelope record : records) {
        int partition =
            record.peek(record.topic()) instanceof Share share
                ? Cohort.partitionOf(share.place(), Logs.SHARE_PARTITIONS)
                : 0;
        producer.send(wire.write(record, Simulation.FIRST_RUN, partition)).get();
      }
    }
  }

  private TopicPartition first(Topic<?> topic) {
    return new TopicPartition(wire.topics().nameOf(topic), 0);
  }

  private void removeBefore(Topic<?> topic, long offset) throws Exception {
    admin.deleteRecords(Map.of(first(topic), RecordsToDelete.beforeOffset(offset))).all().get();
  }

  private long verdicts() throws Exception {
    TopicPartition audits = first(Topic.AUDITS);
    return admin
        .listOffsets(Map.of(audits, OffsetSpec.latest()))
        .partitionResult(audits)
        .get()
        .offset();
  }

  private void follow() throws Exception {
    LiveAudit live =
        new LiveAudit(
            settings, wire, new Audit(RUN.pins(), Audit.DEFAULT_SOLVE_LIMIT), Optional.empty());
    new Follower(live, null, judged::add, expired::add)
        .follow(() -> !judged.isEmpty() || !expired.isEmpty());
  }

  private Invocation auditAndPublish(Object... what) throws Exception {
    return Invocation.execute(
        Stream.concat(
                Stream.of(
                    "audit",
                    "--bootstrap-servers=" + broker.bootstrapServers(),
                    "--topic-prefix=" + wire.topics().prefix(),
                    "--publish=" + folder.resolve("auditor.key"),
                    "--operator=" + RUN.pins().operator().hex(),
                    "--authority=" + RUN.pins().authority().hex()),
                Stream.of(what))
            .toArray());
  }

  private void assertNoVerdict(Object... what) throws Exception {
    long before = verdicts();
    Invocation audit = auditAndPublish(what);

    assertThat(verdicts()).isEqualTo(before);
    assertThat(audit.status()).isEqualTo(4);
    assertThat(audit.err()).contains("retention", "no verdict");
  }

  @Test
  void aBackdatedRunWhoseRecordsAreAllThereGetsItsVerdict() throws Exception {
    publish(
        "false.",
        Transcripts.rewrite(
            RUN,
            event -> event instanceof Outcome end ? Transcripts.with(end, "cuts", 99) : event));

    follow();
    assertThat(expired).isEmpty();
    assertThat(judged.get(0).failure().why()).contains("99 cuts");
    assertThat(auditAndPublish("--run", Simulation.FIRST_RUN).status()).isEqualTo(4);
    assertThat(verdicts()).isEqualTo(1);
  }

  @Test
  void whatIsLeftOfARunDoesNotReplaceItsVerdict() throws Exception {
    List<Envelope> records = RUN.transcript(Simulation.FIRST_RUN);
    publish("honest.", records);
    assertThat(auditAndPublish("--run", Simulation.FIRST_RUN).status()).isZero();
    assertThat(verdicts()).isEqualTo(1);

    removeBefore(Topic.SHARES, 2);
    assertNoVerdict("--run", Simulation.FIRST_RUN);

    Path partial = folder.resolve("partial.avro");
    try (TranscriptWriter file = new TranscriptWriter(Files.newOutputStream(partial))) {
      records.stream().filter(record -> !record.topic().equals(Topic.SHARES)).forEach(file::append);
    }
    assertNoVerdict(partial);

    removeBefore(Topic.ROUNDS, 2);
    assertNoVerdict("--run", Simulation.FIRST_RUN);
    follow();
    assertThat(expired).containsExactly(Simulation.FIRST_RUN);
  }
}
