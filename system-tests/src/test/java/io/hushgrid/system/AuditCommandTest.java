package io.hushgrid.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.auditor.Archive;
import io.hushgrid.auditor.Audit;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Follower;
import io.hushgrid.auditor.LiveAudit;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import io.hushgrid.system.simulation.PlayedTopics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class AuditCommandTest {
  private static final String OTHER_KEY = "ab".repeat(32);

  @TempDir Path folder;

  @Test
  void aRunsFolderHoldsUntilItIsTamperedWith() throws IOException {
    Path out = folder.resolve("out");
    Invocation.execute("generate", "microgrid", "--agents", 4, "--out", folder);
    assertThat(
            Invocation.execute(
                    "run",
                    "--transport",
                    "memory",
                    "--grid",
                    folder.resolve("grid.json"),
                    "--fleet",
                    folder.resolve("fleet.json"),
                    "--out",
                    out)
                .status())
        .isZero();

    Invocation text = Invocation.execute("audit", out);
    assertThat(text.status()).isZero();
    assertThat(text.out())
        .contains("not pinned", "result.json says what the transcript says", "The audit holds.");
    JsonNode keys =
        new ObjectMapper().readTree(Invocation.execute("audit", out, "--json").out()).get("keys");
    assertThat(
            Invocation.execute(
                    "audit",
                    out,
                    "--operator",
                    keys.at("/operator/key").asText(),
                    "--authority",
                    keys.at("/authority/key").asText())
                .status())
        .isZero();
    assertThat(Invocation.execute("audit", out, "--authority", OTHER_KEY).status()).isEqualTo(4);

    Path result = out.resolve("result.json");
    Files.writeString(
        result, Files.readString(result).replaceFirst("\"cost\" : [^,]+", "\"cost\" : 1"));
    Invocation edited = Invocation.execute("audit", out);
    assertThat(edited.status()).isEqualTo(4);
    assertThat(edited.out()).contains("result.json", "cost");

    Path transcript = out.resolve("transcript.avro");
    byte[] bytes = Files.readAllBytes(transcript);
    bytes[bytes.length / 2] ^= 1;
    Files.write(transcript, bytes);
    Invocation flipped = Invocation.execute("audit", transcript, "--json");
    assertThat(flipped.status()).isEqualTo(4);
    assertThat(new ObjectMapper().readTree(flipped.out()).at("/failure/record").asInt())
        .isPositive();
  }

  @Test
  void whatCannotBeAuditedIsBadInput() {
    assertRefused("name a run's folder", "audit");
    assertRefused("no transcript", "audit", folder);
    assertRefused("--bootstrap-servers", "audit", "--run", "x");
    assertRefused("--operator", "audit", folder, "--operator", folder.resolve("none.pub"));
    assertRefused(
        "give --authority and --operator",
        "audit",
        folder,
        "--publish",
        folder.resolve("auditor.key"));
  }

  private static void assertRefused(String words, Object... arguments) {
    Invocation console = Invocation.execute(arguments);
    assertThat(console.status()).isEqualTo(2);
    assertThat(console.err()).contains(words);
  }

  @Test
  @Timeout(600)
  void liveTopicsAreAuditedThroughTheirJunkAndEachRunGetsOneVerdict() throws Exception {
    PlayedTopics played = new PlayedTopics();
    SigningKey key = KeyFiles.generate(Party.AUDITOR, folder, folder, new SecureRandom());
    Wire wire = new Wire(new Topics(Topics.DEFAULT_PREFIX), Catalogue.IDS);
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of())) {
      String servers = broker.bootstrapServers();
      ClientSettings settings = new ClientSettings(Map.of("bootstrap.servers", servers));
      createTopicsWithJunk(settings, wire);
      try (Publisher publisher = Publisher.transactional(settings, wire, "copy")) {
        played.copyTo(publisher);
        publisher.endStep();
      }
      // A commit returns before readers can see it. Taking over its id waits until they can.
      Publisher.transactional(settings, wire, "copy").close();

      Invocation first =
          Invocation.execute(
              "audit",
              "--bootstrap-servers",
              servers,
              "--run",
              PlayedTopics.RUNS.get(0),
              "--publish",
              folder.resolve("auditor.key"),
              "--operator",
              played.pins().operator().hex(),
              "--authority",
              played.pins().authority().hex());
      assertThat(first.out()).contains("set aside as undecodable", "The audit holds.");
      assertThat(first.status()).isZero();
      assertThat(
              Invocation.execute(
                      "audit",
                      "--bootstrap-servers",
                      servers,
                      "--run",
                      PlayedTopics.RUNS.get(0),
                      "--operator",
                      OTHER_KEY)
                  .status())
          .isEqualTo(4);
      assertRefused("hold no run", "audit", "--bootstrap-servers", servers, "--run", "third");

      List<AuditReport> followed = new ArrayList<>();
      Audit audit = new Audit(played.pins(), Audit.DEFAULT_SOLVE_LIMIT);
      new Follower(
              new LiveAudit(
                  settings, wire, audit, Optional.of(new Archive(folder.resolve("archive")))),
              key,
              followed::add,
              expired -> {})
          .follow(() -> !followed.isEmpty());
      assertThat(followed)
          .extracting(report -> report.run().runId())
          .containsExactly(PlayedTopics.RUNS.get(1));
      List<Verdict> verdicts = verdicts(settings, wire, key.publicKey());
      assertThat(verdicts).extracting(Verdict::runId).isEqualTo(PlayedTopics.RUNS);
      assertThat(verdicts).allMatch(Verdict::holds);
      assertThat(verdicts.get(1).outcome()).isEqualTo(followed.get(0).outcome());
      assertOnlyTheArchiveOutlivesTheShares(settings, wire, audit);
    }
  }

  private static void createTopicsWithJunk(ClientSettings settings, Wire wire) throws Exception {
    try (Admin admin = Admin.create(settings.admin());
        KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(settings.producer())) {
      Topics.create(admin, wire.topics().layout(PlayedTopics.PARTITIONS, 1));
      for (Topic<?> topic : Topic.SHARED) {
        producer
            .send(new ProducerRecord<>(wire.topics().nameOf(topic), 0, null, new byte[] {1, 2, 3}))
            .get();
      }
    }
  }

  private void assertOnlyTheArchiveOutlivesTheShares(
      ClientSettings settings, Wire wire, Audit audit) throws Exception {
    try (Admin admin = Admin.create(settings.admin())) {
      admin
          .deleteRecords(
              Map.of(
                  new TopicPartition(wire.topics().nameOf(Topic.SHARES), 0),
                  RecordsToDelete.beforeOffset(-1)))
          .all()
          .get();
    }
    List<String> expired = new ArrayList<>();
    List<AuditReport> judged = new ArrayList<>();
    new Follower(
            new LiveAudit(settings, wire, audit, Optional.empty()), null, judged::add, expired::add)
        .follow(() -> expired.size() + judged.size() >= 2);
    assertThat(expired).isEqualTo(PlayedTopics.RUNS);

    try (Stream<Path> files = Files.list(folder.resolve("archive"))) {
      assertThat(files)
          .hasSize(2)
          .allMatch(file -> Invocation.execute("audit", file).status() == 0);
    }
  }

  private static List<Verdict> verdicts(ClientSettings settings, Wire wire, Bytes auditor) {
    List<Verdict> verdicts = new ArrayList<>();
    TopicPartition audits = new TopicPartition(wire.topics().nameOf(Topic.AUDITS), 0);
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      consumer.assign(List.of(audits));
      // Past the junk.
      consumer.seek(audits, 1);
      while (verdicts.size() < PlayedTopics.RUNS.size()) {
        consumer
            .poll(Duration.ofMillis(100))
            .forEach(record -> verdicts.add(wire.read(record).open(Topic.AUDITS, auditor)));
      }
    }
    return verdicts;
  }
}
