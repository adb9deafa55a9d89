package io.hushgrid.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.cli.cluster.ClientRole;
import io.hushgrid.local.run.LocalRoles;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.MemoryTransport;
import io.hushgrid.local.run.Transport;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Microgrid;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.RoleLoop;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each role logs in as its own user over TLS, and has only the ACLs that {@code topics} gives it.
 */
@Timeout(300)
class SecuredRunTest {
  private static final Wire WIRE = new Wire(new Topics("hushgrid."), Catalogue.IDS);

  @TempDir static Path folder;
  private static SecuredBroker broker;
  private static List<String> granted;

  @BeforeAll
  @Timeout(300)
  static void setUpTheCluster() throws Exception {
    broker = new SecuredBroker(folder);
    Invocation created =
        Invocation.execute(
            Stream.concat(
                    Stream.of("topics", "create", "--kafka-config", broker.configOf("admin")),
                    Stream.of(ClientRole.values())
                        .map(role -> "--grant=" + role.label() + "=" + role.label()))
                .toArray());
    assertThat(created.status()).as(created.err()).isZero();
    granted = created.out().lines().filter(line -> line.startsWith("acl")).toList();
    // The controller has the ACLs a moment before the broker does.
    while (!list().lines().toList().containsAll(granted)) {
      Thread.sleep(50);
    }
  }

  @AfterAll
  static void stop() throws IOException {
    broker.close();
  }

  private static String list() throws IOException {
    return Invocation.execute("topics", "list", "--kafka-config", broker.configOf("admin")).out();
  }

  @Test
  void theWholeProtocolNeedsNoMoreThanItsAcls() throws Exception {
    Instance instance = Microgrid.generate(6, 1, Instance.DEFAULT_DAY);
    double inMemory = cost(instance, new MemoryTransport());

    assertThat(cost(instance, SecuredRunTest::carry))
        .isCloseTo(inMemory, within(1e-5 * Math.abs(inMemory)));

    try (var reader = new KafkaConsumer<byte[], byte[]>(broker.as("plan-reader").consumer())) {
      reader.assign(List.of(new TopicPartition("hushgrid.plans", 0)));
      assertThat(
              Stream.generate(() -> reader.poll(Duration.ofSeconds(1)))
                  .filter(batch -> !batch.isEmpty())
                  .findFirst()
                  .orElseThrow())
          .hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "agent,rounds",
    "agent,sums",
    "agent,aggregator-reports",
    "operator,shares",
    "operator,sums",
    "operator,audits",
    "aggregator,plans",
    "auditor,cuts",
    "telemetry,rounds"
  })
  void noOneWritesAnothersTopic(String user, String topic) {
    try (var producer = new KafkaProducer<byte[], byte[]>(broker.as(user).producer())) {
      assertThatThrownBy(
              () -> producer.send(new ProducerRecord<>("hushgrid." + topic, new byte[1])).get())
          .hasCauseInstanceOf(TopicAuthorizationException.class);
    }
  }

  @Test
  void anAgentNeitherReadsSharesNorFencesTheOperator() {
    try (var consumer = new KafkaConsumer<byte[], byte[]>(broker.as("agent").consumer())) {
      consumer.assign(List.of(new TopicPartition("hushgrid.shares", 0)));
      assertThatThrownBy(() -> consumer.poll(Duration.ofMinutes(2)))
          .isInstanceOf(TopicAuthorizationException.class);
    }
    assertThatThrownBy(() -> Publisher.transactional(broker.as("agent"), WIRE, "hushgrid.operator"))
        .isInstanceOf(TransactionalIdAuthorizationException.class);
  }

  @Test
  void existingTopicsAreUpdatedOnlyWhenAskedAndNeverBeyondTheirCopies() throws Exception {
    Path config = broker.configOf("admin");
    ConfigResource shares = new ConfigResource(ConfigResource.Type.TOPIC, "hushgrid.shares");

    assertThat(
            Invocation.execute(
                    "topics", "create", "--kafka-config", config, "--update", "--replicas", 3)
                .err())
        .contains("has only 1, so nothing was updated");
    assertThat(
            Invocation.execute(
                    "topics", "create", "--kafka-config", config, "--update", "--shares-hours", 6)
                .status())
        .isZero();
    try (Admin admin = Admin.create(broker.as("admin").admin())) {
      String retention = "";
      for (int look = 0; look < 200 && !retention.equals("21600000"); look++) {
        Thread.sleep(50);
        retention =
            admin
                .describeConfigs(List.of(shares))
                .all()
                .get()
                .get(shares)
                .get("retention.ms")
                .value();
      }
      assertThat(retention).isEqualTo("21600000");
    }
  }

  @Test
  void aRunOnAnOutsideClusterCanDeleteItsTopics() throws IOException {
    Invocation.execute("generate", "microgrid", "--agents", 4, "--out", folder);
    Invocation run =
        Invocation.execute(
            "run",
            "--grid",
            folder.resolve("grid.json"),
            "--fleet",
            folder.resolve("fleet.json"),
            "--out",
            folder.resolve("out"),
            "--kafka-config",
            broker.configOf("admin"),
            "--delete-topics");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).contains("Deleted the topics hushgrid.run-");
  }

  @Test
  void creatingAgainChangesNothingAndOtherPartitionsAreRefused() throws IOException {
    Path admin = broker.configOf("admin");
    assertThat(
            Invocation.execute(
                    "topics", "create", "--kafka-config", admin, "--grant", "agent=User:agent")
                .status())
        .isZero();
    assertThat(list().lines().filter(line -> line.startsWith("acl")))
        .containsExactlyInAnyOrderElementsOf(granted);
    assertThat(
            Invocation.execute("topics", "create", "--kafka-config", admin, "--partitions", 8)
                .err())
        .contains("has 4 partitions, and needs 8");
    assertThat(
            Invocation.execute("topics", "list", "--kafka-config", broker.configOf("stranger"))
                .err())
        .contains("Authentication failed");
  }

  private static double cost(Instance instance, Transport transport) throws InterruptedException {
    RunResult result =
        new LocalRun(instance.grid(), instance.households(), LocalRun.defaultTerms(Method.CHAIN))
            .play(transport);
    assertThat(result.outcome().orElseThrow().status()).isEqualTo(Status.OPTIMAL);
    return result.plan().orElseThrow().cost();
  }

  private static void carry(LocalRoles roles) {
    Map<String, Object> settings =
        Guarantee.EXACTLY_ONCE.settings(WIRE.topics(), broker.as("aggregator"));
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
    CompletableFuture<Void> failed = new CompletableFuture<>();
    try (KafkaStreams streams =
            new KafkaStreams(
                new SumTopology(
                        roles.aggregator(), WIRE, Guarantee.EXACTLY_ONCE, roles.rejections())
                    .build(),
                new StreamsConfig(settings));
        Publisher operator =
            Publisher.transactional(broker.as("operator"), WIRE, "hushgrid.operator");
        Publisher agents = Publisher.streaming(broker.as("agent"), WIRE);
        RoleLoop operatorLoop =
            new RoleLoop(broker.as("operator"), WIRE, roles.operator(), roles.rejections());
        Publisher witness = Publisher.streaming(broker.as("aggregator"), WIRE);
        RoleLoop witnessLoop =
            new RoleLoop(broker.as("aggregator"), WIRE, roles.witness(), roles.rejections());
        RoleLoop agentLoop =
            new RoleLoop(broker.as("agent"), WIRE, roles.agents(), roles.rejections())) {
      streams.setUncaughtExceptionHandler(
          cause -> {
            failed.completeExceptionally(cause);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
          });
      streams.start();
      CompletableFuture<Void> answering =
          CompletableFuture.runAsync(
              () ->
                  agentLoop.follow(
                      List.of(Topic.ROUNDS),
                      agents,
                      () -> roles.agents().done() || failed.isDone()),
              task -> new Thread(task).start());
      CompletableFuture<Void> witnessing =
          CompletableFuture.runAsync(
              () ->
                  witnessLoop.follow(
                      List.of(Topic.ROUNDS, Topic.ENROLMENTS),
                      witness,
                      () -> roles.operator().done() || failed.isDone()),
              task -> new Thread(task).start());
      operatorLoop.follow(
          List.of(Topic.ENROLMENTS, Topic.SUMS),
          operator,
          () ->
              roles.operator().done()
                  || failed.isDone()
                  || answering.isCompletedExceptionally()
                  || witnessing.isCompletedExceptionally());
      witnessing.join();
      answering.join();
      failed.getNow(null);
    }
  }
}
