package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Neighbourhood;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.system.Invocation;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The services on three brokers, of which one at a time is killed. */
@Timeout(900)
class BrokerLossIT {
  private BrokerTrio brokers;
  private Deployment site;

  @BeforeEach
  void start() throws Exception {
    Path folder = Site.newFolder("brokers ");
    brokers = new BrokerTrio(folder);
    brokers.start();
    Invocation topics =
        Invocation.execute(
            "topics",
            "create",
            "--bootstrap-servers=" + brokers.bootstrapServers(),
            "--partitions=" + Site.PARTITIONS,
            "--replicas=3");
    assertThat(topics.status()).as(topics.err()).isZero();
    site = new Deployment(folder, brokers.bootstrapServers(), Map.of());
    site.operator.settings.put(Site.PROTOCOL, "3");
    site.start();
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (site != null) {
      site.kill();
    }
    brokers.killAll();
  }

  @Test
  void aRunOutlivesTheLeaderOfItsEnrolmentsAndThenThatOfItsBusiestPartition() throws Exception {
    Instance street =
        Neighbourhood.generate(
            Deployment.AGENTS, 1, LocalDate.now(ZoneOffset.UTC).plusDays(1), false);
    brokers.awaitInSync();
    site.guest.holdAt(Announcement.class::isInstance);
    String runId = site.post(street, site.operator);
    site.guest.awaitHold();

    // The aggregator can close the enrolment only with what it reads from the next leader.
    int first =
        brokers.leaderOf(new TopicPartition(site.wire.topics().nameOf(Topic.ENROLMENTS), 0));
    brokers.kill(first);
    site.guest.holdAt(event -> event instanceof Query query && query.round() == 3);
    site.guest.awaitHold();
    brokers.start(first);
    brokers.awaitInSync();

    // This blow falls while records are in flight. The guest only keeps the run from ending first.
    TopicPartition busiest = brokers.busiest(Topics.DEFAULT_PREFIX);
    int second = brokers.leaderOf(busiest);
    try (RoundWatch rounds =
        new RoundWatch(site.clients(), site.wire, site.keys.publicKeys().of(Party.OPERATOR))) {
      rounds.await(runId, 3);
      site.guest.holdAt(
          event -> event instanceof Query query && query.question() instanceof Confirmation);
      rounds.await(runId, 5);
      brokers.kill(second);
    }
    site.guest.holdAt(event -> false);

    JsonNode result = Site.resultOf(runId, site.operator);
    double optimum = new CentralModel(street.grid(), street.households()).optimum().cost();
    assertThat(result.get("status").asText()).as(result.toString()).isEqualTo("optimal");
    assertThat(result.get("protocol").asInt()).isEqualTo(3);
    assertThat(result.get("missing")).isEmpty();
    assertThat(result.get("cost").asDouble()).isCloseTo(optimum, within(2e-6 * optimum));
    double[] planKw = Site.numbers(result.get("aggregateKw"));
    assertThat(site.adoptedKw(runId, planKw.length)).containsExactly(planKw, within(1e-5));
    assertThat(site.audit(runId)).as("the audit's status, on two brokers").isZero();
    brokers.awaitInSync();
    assertThat(brokers.leaderOf(busiest)).isNotEqualTo(second);
  }
}
