package io.hushgrid.system.service;

import static io.hushgrid.system.service.Site.numbers;
import static io.hushgrid.system.service.Site.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Microgrid;
import io.hushgrid.problems.Neighbourhood;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RoundEvent;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The packaged services as processes, on a broker that a subclass provides. The tests share one
 * deployment, whose logs stay in {@code target/deployments}. Those that change it for good go last.
 * It begins under protocol 2, and switches to 3 before the services are killed.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(900)
abstract class DeploymentSuite {
  private static final String HOME_TOKEN = "a-token-for-one-home";

  private final LocalDate tomorrow = LocalDate.now(ZoneOffset.UTC).plusDays(1);

  /** It takes many rounds, so that a process can be killed in their midst. */
  final Instance street = Neighbourhood.generate(Deployment.AGENTS, 1, tomorrow, false);

  Deployment site;
  RoundWatch rounds;
  private Issuer issuer;
  private final List<String> finished = new ArrayList<>();
  private final IdentityHashMap<Instance, Double> optima = new IdentityHashMap<>();

  /** Starts a broker, and gives a deployment on it. */
  abstract Deployment deploy(Path folder) throws Exception;

  @BeforeAll
  void start() throws Exception {
    Path folder = Site.newFolder("with spaces ");
    site = deploy(folder);
    issuer = new Issuer();
    Path tokens = Files.writeString(folder.resolve("tokens"), HOME_TOKEN + " run household-0\n");
    site.agents.get(0).settings.put("hushgrid.access.tokens-file", tokens.toString());
    site.agents.get(1).settings.put("hushgrid.access.oidc.issuer", issuer.url());
    site.agents.get(1).settings.put("hushgrid.access.oidc.audience", "agents");
    rounds = new RoundWatch(site.clients(), site.wire, site.keys.publicKeys().of(Party.OPERATOR));
    site.start();
  }

  @AfterAll
  void stop() throws InterruptedException {
    if (site != null) {
      site.kill();
      issuer.close();
      rounds.close();
    }
  }

  @Test
  @Order(1)
  void postedDevicesDrawAsEarlyAsTheyCanUntilThereIsAPlan() throws Exception {
    ServiceProcess agent = site.agents.get(0);
    String devices = "/api/agents/household-0/devices";
    String pump = "[{\"type\": \"flexible\", \"maxKw\": 4, \"energyKwh\": 1.5}]";
    assertThat(agent.call("PUT", devices, HOME_TOKEN, pump).statusCode()).isEqualTo(204);
    HttpResponse<String> refusal =
        agent.call("PUT", devices, HOME_TOKEN, pump.replace("maxKw", "maxKW"));
    assertThat(refusal.statusCode()).isEqualTo(400);
    assertThat(refusal.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("application/problem+json");
    assertThat(refusal.body()).contains("maxKW");
    assertThat(agent.text(devices)).isEqualTo(pump);

    JsonNode schedule = agent.get("/api/agents/household-0/schedule");
    assertThat(schedule.get("basis").asText()).isEqualTo("earliest");
    assertThat(Arrays.copyOf(numbers(schedule.get("kw")), 3))
        .containsExactly(new double[] {4, 2, 0}, within(1e-6));
    assertThat(agent.call("DELETE", devices, HOME_TOKEN, "").statusCode()).isEqualTo(204);
  }

  @Test
  @Order(2)
  void schedulesFromTwoProcessesAddUpToTheCentralisedOptimum() throws Exception {
    Instance microgrid = Microgrid.generate(Deployment.AGENTS, 1, tomorrow);
    String runId = site.post(microgrid, site.operator);
    assertEndsAtTheOptimum(runId, microgrid, site.operator);
    for (ServiceProcess node : List.of(site.operator, site.aggregator, site.agents.get(0))) {
      assertThat(node.log() + node.text("/q/metrics"))
          .doesNotContain("household-", ServiceProcess.TOKEN);
    }
    ServiceProcess.until(
        "the run is logged", () -> site.agents.get(0).log().contains("\"runId\":\"" + runId));
  }

  @Test
  @Order(3)
  void aCallerReadsOnlyWhatItsTokenAllows() throws Exception {
    ServiceProcess small = site.agents.get(0);
    assertThat(site.operator.statusOf("/api/runs", "")).isEqualTo(401);
    assertThat(small.statusOf("/api/agents/household-0/schedule", "")).isEqualTo(401);
    assertThat(small.statusOf("/api/agents/household-0/schedule", HOME_TOKEN)).isEqualTo(200);
    for (String path :
        List.of("", "/household-2", "/household-2/schedule", "/household-2/devices", "/nobody")) {
      assertThat(small.statusOf("/api/agents" + path, HOME_TOKEN)).as(path).isEqualTo(403);
    }

    for (String request :
        List.of(
            "PUT devices",
            "DELETE devices",
            "POST devices/car/events",
            "POST devices/car/charging-needs",
            "GET devices/car/charging-profile")) {
      String[] parts = request.split(" ", 2);
      assertThat(
              small
                  .call(parts[0], "/api/agents/household-2/" + parts[1], HOME_TOKEN, "")
                  .statusCode())
          .as(request)
          .isEqualTo(403);
    }

    ServiceProcess large = site.agents.get(1);
    String schedule = "/api/agents/household-1/schedule";
    String reader = issuer.token(Map.of());
    assertThat(large.statusOf(schedule, reader)).isEqualTo(200);
    assertThat(large.call("PUT", "/api/agents/household-1/devices", reader, "[]").statusCode())
        .isEqualTo(403);
    assertThat(large.statusOf(schedule, issuer.token(Map.of("hushgrid_agent", "household-1"))))
        .isEqualTo(200);
    assertThat(large.statusOf(schedule, issuer.token(Map.of("hushgrid_agent", "household-3"))))
        .isEqualTo(403);
    assertThat(large.statusOf(schedule, issuer.token(Map.of("hushgrid_agent", 3)))).isEqualTo(401);
    assertThat(large.statusOf(schedule, issuer.token(Map.of("groups", List.of("other")))))
        .isEqualTo(403);
    assertThat(large.statusOf(schedule, issuer.token(Map.of("aud", "other")))).isEqualTo(401);
    assertThat(large.statusOf(schedule, issuer.token(Map.of("exp", 1)))).isEqualTo(401);
    assertThat(large.statusOf(schedule, reader.substring(0, reader.length() - 8) + "AAAAAAAA"))
        .isEqualTo(401);
  }

  @Test
  @Order(4)
  void junkOnATopicIsCountedAndStopsNothing() throws Exception {
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(site.clients().producer())) {
      producer.send(new ProducerRecord<>("hushgrid.rounds", new byte[] {1, 2, 3})).get();
    }
    for (ServiceProcess node : List.of(site.aggregator, site.agents.get(0))) {
      ServiceProcess.until(
          "it is counted",
          () -> node.metric("hushgrid_rejected_records_total{reason=\"undecodable\"}") == 1);
      assertThat(node.statusOf("/q/health", "")).isEqualTo(200);
    }
  }

  @Test
  @Order(5)
  void aRunKeepsItsProtocolWhenTheOperatorComesBackWithTheNext() throws Exception {
    site.guest.holdAt(event -> event instanceof Query query && query.round() == 3);
    String runId = site.post(street, site.operator);
    site.guest.awaitHold();
    site.operator.kill();
    site.guest.holdAt(event -> false);
    site.operator.settings.put(Site.PROTOCOL, "3");
    site.operator.start().awaitReady();
    assertEndsAtTheOptimum(runId, street, site.operator);
    assertThat(resultOf(runId, site.operator).get("protocol").asInt()).isEqualTo(2);

    String next = site.post(street, site.operator);
    assertEndsAtTheOptimum(next, street, site.operator);
    assertThat(resultOf(next, site.operator).get("protocol").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"operator", "agent", "aggregator"})
  @Order(6)
  void oneRunOutlivesAServiceThatIsKilledInEveryPhase(String name) throws Exception {
    ServiceProcess victim =
        Map.of(
                "operator",
                site.operator,
                "agent",
                site.agents.get(1),
                "aggregator",
                site.aggregator)
            .get(name);
    strikeInEveryPhase(victim::kill, () -> victim.start().awaitReady());
  }

  /** The run is held in each phase for the blow, and goes on while the victim is down. */
  void strikeInEveryPhase(Executable kill, Executable restart) {
    List<Predicate<RoundEvent>> phases =
        List.of(
            Announcement.class::isInstance,
            CohortChunk.class::isInstance,
            event -> event instanceof Query query && query.round() == 3,
            event -> event instanceof Query query && query.question() instanceof Confirmation,
            event -> false);
    assertDoesNotThrow(
        () -> {
          forgetTheStreet();
          site.guest.holdAt(phases.get(0));
          String runId = site.post(street, site.operator);
          for (Predicate<RoundEvent> next : phases.subList(1, phases.size())) {
            site.guest.awaitHold();
            kill.execute();
            site.guest.holdAt(next);
            restart.execute();
          }
          assertEndsAtTheOptimum(runId, street, site.operator);
        });
  }

  @Test
  @Order(9)
  void aTrialIsAuditedButMovesNoHomeAndIsRememberedAfterARestart() throws Exception {
    ServiceProcess agent = site.agents.get(0);
    String home = "/api/agents/household-2";
    JsonNode before = agent.get(home + "/schedule");
    String inForce = site.operator.get("/api/plan").get("id").asText();

    String trial =
        site.post(
            Microgrid.generate(Deployment.AGENTS, 2, tomorrow), site.operator, "?dryRun=true");
    ServiceProcess.until(
        "the home has tried it", () -> agent.get(home).at("/lastRun/runId").asText().equals(trial));
    assertThat(agent.stop()).isEqualTo(143);
    agent.start().awaitReady();

    assertThat(agent.get(home).at("/lastRun/outcome").asText()).isEqualTo("tried");
    assertThat(agent.get(home + "/schedule")).isEqualTo(before);
    assertThat(site.operator.get("/api/runs/" + trial).get("status").asText()).isEqualTo("optimal");
    assertThat(site.operator.get("/api/plan").get("id").asText()).isEqualTo(inForce);
    assertThat(site.audit(trial)).isZero();
  }

  @Test
  @Order(9)
  void aTranscriptIsWholeOrGone() throws Exception {
    expireShares();
    String runId =
        site.post(
            Microgrid.generate(Deployment.AGENTS, 2, tomorrow), site.operator, "?dryRun=true");
    assertThat(resultOf(runId, site.operator).get("status").asText()).isEqualTo("optimal");
    String run = "/api/runs/" + runId;
    assertThat(site.operator.statusOf(run + "/transcript", ServiceProcess.TOKEN)).isEqualTo(200);

    expireShares();
    assertThat(site.operator.statusOf(run + "/transcript", ServiceProcess.TOKEN)).isEqualTo(410);
    assertThat(site.operator.statusOf(run + "/cuts", ServiceProcess.TOKEN)).isEqualTo(200);
  }

  private void expireShares() throws Exception {
    TopicPartition shares = new TopicPartition(site.wire.topics().nameOf(Topic.SHARES), 0);
    try (Admin admin = Admin.create(site.clients().admin())) {
      admin.deleteRecords(Map.of(shares, RecordsToDelete.beforeOffset(-1))).all().get();
    }
  }

  @Test
  @Order(8)
  void aCarsEventsBecomeItsChargingProfile() throws Exception {
    ServiceProcess agent = site.agents.get(0);
    String car = "/api/agents/household-0/devices/guest/";
    String needs =
        """
        {"evseId": 1, "chargingNeeds": {"requestedEnergyTransfer": "AC_three_phase", "acChargingParameters":
          {"energyAmount": 11040, "evMinCurrent": 6, "evMaxCurrent": 16, "evMaxVoltage": 400}}}
        """;
    assertThat(agent.call("POST", car + "charging-needs", HOME_TOKEN, needs).statusCode())
        .isEqualTo(204);
    JsonNode profile = agent.get(car + "charging-profile?ocpp=1.6&unit=A");
    assertThat(profile.findValue("limit").asDouble()).isEqualTo(16);
    assertThat(profile.findValue("duration").asInt()).isEqualTo(3600);
    assertThat(agent.statusOf(car + "charging-profile?unit=hp", HOME_TOKEN)).isEqualTo(400);

    assertThat(
            agent.call("POST", car + "events", HOME_TOKEN, "{\"type\": \"unplug\"}").statusCode())
        .isEqualTo(204);
    assertThat(agent.statusOf(car + "charging-profile", HOME_TOKEN)).isEqualTo(404);
  }

  @Test
  @Order(10)
  void aRunGoesOnFromTheLastOneEvenIfItsOperatorIsKilled() throws Exception {
    forgetTheStreet();
    int fromNothing = roundsOf(site.post(street, site.operator));
    site.guest.holdAt(event -> event instanceof Query query && query.round() == 2);
    String runId = site.post(street, site.operator);
    site.guest.awaitHold();
    site.operator.kill();
    site.guest.holdAt(event -> false);
    site.operator.start().awaitReady();

    assertEndsAtTheOptimum(runId, street, site.operator);
    assertThat(roundsOf(runId)).isPositive().isLessThan(fromNothing);
  }

  @Test
  @Order(11)
  void aSecondAggregatorSharesThePartitionsAndTakesOver() throws Exception {
    ServiceProcess second = site.newAggregator().start();
    second.awaitReady();
    String tasks = "hushgrid_aggregator_tasks";
    ServiceProcess.until(
        "both have tasks", () -> second.metric(tasks) == 2 && site.aggregator.metric(tasks) == 2);
    forgetTheStreet();
    String runId = site.post(street, site.operator);
    rounds.await(runId, 3);
    site.aggregator.kill();
    assertEndsAtTheOptimum(runId, street, site.operator);
    assertThat(second.metric(tasks)).isEqualTo(Site.PARTITIONS + 2);
  }

  @Test
  @Order(12)
  void aSecondOperatorFencesOffTheFirst() throws Exception {
    forgetTheStreet();
    String runId = site.post(street, site.operator);
    rounds.await(runId, 2);
    // The run waits for this process, so it is still open when the rival arrives.
    ServiceProcess agent = site.agents.get(0);
    assertThat(agent.stop()).isEqualTo(143);
    assertThat(agent.log()).contains("hushgrid-agent stopped");
    ServiceProcess rival = site.newOperator().start();
    rival.awaitReady();
    agent.start().awaitReady();
    assertEndsAtTheOptimum(runId, street, rival);
    ServiceProcess.until(
        "the first is fenced off", () -> site.operator.text("/q/health/ready").contains("fenced"));
    assertThat(site.operator.statusOf("/q/health/live", "")).isEqualTo(200);
  }

  /**
   * Also that the schedules add up to the plan, that the audit holds, and that every finished run
   * is still listed.
   */
  void assertEndsAtTheOptimum(String runId, Instance instance, ServiceProcess operator)
      throws Exception {
    double optimum =
        optima.computeIfAbsent(
            instance, it -> new CentralModel(it.grid(), it.households()).optimum().cost());
    JsonNode result = resultOf(runId, operator);
    assertThat(result.get("status").asText()).as(result.toString()).isEqualTo("optimal");
    assertThat(result.get("agents").asInt()).isEqualTo(Deployment.AGENTS + 1);
    assertThat(result.get("cost").asDouble()).isCloseTo(optimum, within(2e-6 * optimum));
    double[] planKw = numbers(result.get("aggregateKw"));
    assertThat(site.adoptedKw(runId, planKw.length)).containsExactly(planKw, within(1e-5));
    assertThat(site.audit(runId)).as("the audit's status").isZero();
    finished.add(runId);
    assertThat(operator.text("/api/runs")).contains(finished);
  }

  /** A run that went on from the street's last one would be over before it could be struck. */
  private void forgetTheStreet() throws Exception {
    String runId = site.post(Microgrid.generate(Deployment.AGENTS, 1, tomorrow), site.operator);
    assertThat(resultOf(runId, site.operator).get("status").asText()).isEqualTo("optimal");
  }

  private int roundsOf(String runId) throws Exception {
    return resultOf(runId, site.operator).get("rounds").asInt();
  }
}
