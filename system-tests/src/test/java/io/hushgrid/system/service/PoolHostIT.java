package io.hushgrid.system.service;

import static io.hushgrid.system.service.ServiceProcess.TOKEN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.schemas.message.Ceilings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A host with a pool and a Kafka of its own, as real processes. Records are made and read by Avro's
 * own classes.
 */
class PoolHostIT {
  private static final String TIED = "a-token-of-one-household";
  private static final String PUMP = "[{id: pump, type: flexible, maxKw: 2, energyKwh: 3}]";
  private static final String OWN_BROKERS = "hushgrid.agent.kafka.bootstrap.servers";

  @TempDir static Path folder;
  private static EmbeddedBroker shared;
  private static EmbeddedBroker own;
  private static OneHostSite site;
  private static ServiceProcess operator;
  private static ServiceProcess host;
  private static ClientSettings clients;

  @BeforeAll
  static void start() throws Exception {
    shared = EmbeddedBroker.temporary(Map.of());
    own = EmbeddedBroker.temporary(Map.of());
    clients = new ClientSettings(Map.of("bootstrap.servers", own.bootstrapServers()));
    site = new OneHostSite(folder, shared.bootstrapServers(), new Ceilings(30, 1000));
    Path tokens = Files.writeString(folder.resolve("tokens"), TIED + " run household-1\n");
    host =
        site.start(
            Service.AGENT,
            Map.of(
                OWN_BROKERS,
                own.bootstrapServers(),
                "hushgrid.access.tokens-file",
                tokens.toString()));
    operator =
        site.start(
            Service.OPERATOR,
            Map.of(
                "hushgrid.operator.protocol",
                "3",
                "hushgrid.operator.enrolment-deadline",
                "5m",
                "hushgrid.operator.round-deadline",
                "5m"));
    site.start(Service.AGGREGATOR, Map.of()).awaitReady();
    operator.awaitReady();
    host.awaitReady();
    assertThat(OneHostSite.load(host, 0, 12).get("added").asInt()).isEqualTo(12);
  }

  @AfterAll
  static void stop() throws Exception {
    site.close();
    own.close();
    shared.close();
  }

  private static int status(String method, String path, String token, String body)
      throws Exception {
    return host.call(method, "/api/" + path, token, body).statusCode();
  }

  @Test
  void oneRequestAddsOrRemovesAHouseholdFromTheNextRun() throws Exception {
    assertThat(status("PUT", "agents/newcomer", TOKEN, PUMP)).isEqualTo(201);
    assertThat(status("DELETE", "agents/household-5", TOKEN, "")).isEqualTo(204);
    String run = OneHostSite.run(operator, host);

    JsonNode pool = host.get("/api/pools/north");
    assertThat(pool.at("/lastRun/outcome").asText()).isEqualTo("adopted");
    assertThat(pool.at("/lastRun/households").asInt()).isEqualTo(12);
    assertThat(host.get("/api/agents/newcomer/schedule").get("runId").asText()).isEqualTo(run);
    assertThat(host.statusOf("/api/agents/household-1/devices/car/charging-profile", TIED))
        .isEqualTo(200);
    assertThat(host.statusOf("/api/agents/household-5/schedule", TOKEN)).isEqualTo(404);
    awaitRecords(
        "schedules",
        all ->
            String.valueOf(all.get("newcomer")).contains(run)
                && all.containsKey("household-5")
                && all.get("household-5") == null);
    assertThat(host.metric("hushgrid_agent_pool_households{pool=\"north\"}")).isEqualTo(10);
    assertThat(host.log() + host.text("/q/metrics") + operator.log())
        .doesNotContain("newcomer", "household-5");
  }

  @Test
  void aTokenOfOneHouseholdReachesNoOther() throws Exception {
    assertThat(
            status(
                "POST",
                "agents/household-1/devices/car/events",
                TIED,
                "{type: plug-in, energyKwh: 19}"))
        .isEqualTo(204);
    for (String path :
        List.of(
            "agents", "agents/household-2", "pools", "pools/north", "households", "schedules")) {
      assertThat(status("GET", path, TIED, "")).as(path).isEqualTo(403);
    }
    assertThat(status("PUT", "agents/household-1", TIED, PUMP)).isEqualTo(403);
    assertThat(status("DELETE", "agents/household-1", TIED, "")).isEqualTo(403);
    assertThat(status("POST", "households", TIED, "{\"id\": \"x\"}")).isEqualTo(403);
  }

  @Test
  void onlyTheHostSetsOrRemovesATariff() throws Exception {
    String devices = "agents/household-1/devices";
    String billed = "{tariff: {importPricePerKwh: 0.3}, devices: " + PUMP + "}";
    assertThat(status("PUT", devices, TIED, billed)).isEqualTo(403);
    assertThat(status("PUT", devices, TOKEN, billed)).isEqualTo(204);
    assertThat(status("PUT", devices, TIED, PUMP)).isEqualTo(403);
    assertThat(status("DELETE", devices, TIED, "")).isEqualTo(403);
    assertThat(status("GET", "statements.csv", TIED, "")).isEqualTo(403);
    assertThat(host.call("GET", "/api/agents/household-1/statement", TIED, "").body())
        .contains("no plan with a tariff");
    OneHostSite.load(host, 1, 2);
  }

  @Test
  void aChargersMeterValuesAreTakenAndAnImpossibleOneIsNamed() throws Exception {
    Instant now = Instant.now();
    String value = "{timestamp: '%s', sampledValue: [{value: '%s'}]}";
    String payload =
        "{connectorId: 1, meterValue: [%s, %s]}"
            .formatted(
                value.formatted(now.minusSeconds(60), 5000), value.formatted(now, 5_000_000));
    JsonNode answer =
        ServiceProcess.JSON.readTree(
            host.call("POST", "/api/agents/household-1/devices/car/meter-values", TIED, payload)
                .body());
    assertThat(answer.path("taken").asInt()).as(answer.toString()).isEqualTo(1);
    assertThat(answer.at("/refused/0/reason").asText()).isEqualTo("impossible-total");
    assertThat(host.call("POST", "/api/agents/household-1/readings", TIED, "{}").body())
        .contains("unreadable");
  }

  @Test
  void aReadingOnTheHostsOwnTopicIsCheckedLikeAnyOther() throws Exception {
    String reading =
"""
{"agent": "household-2", "device": "car", "at": %d, "powerKw": {"double": 7400},
 "importKwh": null, "exportKwh": null, "levelKwh": null, "socPercent": null, "temperatureC": null}
"""
            .formatted(Instant.now().toEpochMilli());
    sendTo("readings", encoded(schemaOf("readings"), 1004, reading));
    awaitRecords(
        "refusals", all -> String.valueOf(all.get("household-2")).contains("impossible-power"));
  }

  @Test
  void pagesGiveEveryHouseholdOnceInLinesThatLoadAgain() throws Exception {
    StringBuilder lines = new StringBuilder();
    for (String cursor = ""; cursor != null; ) {
      HttpResponse<String> page =
          host.call("GET", "/api/households?limit=5&cursor=" + cursor, TOKEN, "");
      lines.append(page.body());
      cursor = page.headers().firstValue("Hushgrid-Next-Cursor").orElse(null);
    }
    int total = host.get("/api/agents").get("total").asInt();
    assertThat(lines.toString().lines()).hasSize(total).doesNotHaveDuplicates();
    assertThat(host.text("/api/schedules").lines())
        .hasSize(total)
        .allMatch(line -> line.contains("basis"));
    assertThat(
            ServiceProcess.JSON
                .readTree(host.call("POST", "/api/households", TOKEN, lines.toString()).body())
                .get("changed")
                .asInt())
        .isEqualTo(total);
    assertThat(host.text("/api/households")).isEqualTo(lines.toString());
    assertThat(status("POST", "households", TOKEN, "\n".repeat((8 << 20) + 1))).isEqualTo(413);
  }

  @Test
  void badRecordsAreReportedAndHoldUpNoOtherAndARestartRepeatsNone() throws Exception {
    byte[] put =
        event(
            "by-topic",
            "PutHousehold",
            "{\"pool\": null, \"devices\": {\"string\": \"" + PUMP + "\"}}");
    send(
        new byte[] {1, 2},
        event("nobody", "CarUnplugged", "{\"device\": \"car\"}"),
        put,
        put,
        event(
            "by-topic",
            "CarPluggedIn",
            "{\"device\": \"guest\", \"energyKwh\": {\"double\": 5}, \"departure\": null, \"maxKw\": {\"double\": 7}}"));
    awaitRecords("schedules", all -> String.valueOf(all.get("by-topic")).contains("guest"));
    awaitRecords(
        "refusals",
        all ->
            String.valueOf(all.get("")).contains("wire format")
                && String.valueOf(all.get("nobody")).contains("No agent"));

    assertThat(status("DELETE", "agents/by-topic", TOKEN, "")).isEqualTo(204);
    host.kill();
    send(event("last", "LevelMeasured", "{\"device\": \"tank\", \"levelKwh\": -1}"));
    host.start().awaitReady();
    awaitRecords("refusals", all -> String.valueOf(all.get("last")).contains("levelKwh"));
    assertThat(host.statusOf("/api/agents/by-topic", TOKEN)).isEqualTo(404);
  }

  @Test
  void theSharedClusterIsRefusedUnderAnotherAddress() throws Exception {
    // The same address as an IPv6 one, which the comparison at the start does not see through.
    String alias = shared.bootstrapServers().replace("127.0.0.1", "[::ffff:127.0.0.1]");
    ServiceProcess mixed = site.start(Service.AGENT, Map.of(OWN_BROKERS, alias));
    ServiceProcess.until(
        "it refuses", () -> mixed.log().contains("does not tell it from the shared one"));
    assertThat(mixed.statusOf("/q/health/ready", "")).isEqualTo(503);
    mixed.kill();
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", shared.bootstrapServers()))) {
      assertThat(admin.listTopics().names().get()).noneMatch(name -> name.contains("household"));
    }
  }

  private static Schema schemaOf(String topic) throws IOException {
    return new Schema.Parser()
        .parse(
            Files.readString(
                Path.of(
                    "../agent/src/main/resources/io/hushgrid/agent/service/household-"
                        + topic
                        + ".v1.avsc")));
  }

  private static byte[] event(String agent, String change, String fields) throws IOException {
    String json =
        "{\"agent\": \"%s\", \"at\": null, \"change\": {\"io.hushgrid.avro.host.%s\": %s}}"
            .formatted(agent, change, fields);
    return encoded(schemaOf("events"), 1001, json);
  }

  private static byte[] encoded(Schema schema, int id, String json) throws IOException {
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    value.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    new GenericDatumWriter<>(schema)
        .write(
            new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, json)),
            EncoderFactory.get().directBinaryEncoder(value, null));
    return value.toByteArray();
  }

  private static void send(byte[]... values) throws Exception {
    sendTo("events", values);
  }

  private static void sendTo(String topic, byte[]... values) throws Exception {
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(clients.producer())) {
      for (byte[] value : values) {
        producer.send(new ProducerRecord<>("hushgrid.household-" + topic, 0, null, value)).get();
      }
    }
  }

  /** Reads a topic until its latest record for each key is as wanted. */
  private static void awaitRecords(String topic, Predicate<Map<String, GenericRecord>> wanted)
      throws Exception {
    GenericDatumReader<GenericRecord> reader = new GenericDatumReader<>(schemaOf(topic));
    Map<String, GenericRecord> latest = new HashMap<>();
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(clients.consumer())) {
      consumer.assign(List.of(new TopicPartition("hushgrid.household-" + topic, 0)));
      ServiceProcess.until(
          "the " + topic + " come",
          () -> {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
              byte[] value = record.value();
              latest.put(
                  new String(record.key(), StandardCharsets.UTF_8),
                  value == null
                      ? null
                      : reader.read(
                          null,
                          DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null)));
            }
            return wanted.test(latest);
          });
    }
  }
}
