package io.hushgrid.local.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.problems.Homes;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * A street over Kafka, of which one agent vanishes in each of five rounds. It waits out real
 * deadlines, so {@code -Ddropouts.agents=2000} turns it on.
 */
@EnabledIfSystemProperty(named = "dropouts.agents", matches = "\\d+")
class DropOutTest {
  private static final int AGENTS = Integer.getInteger("dropouts.agents", 0);
  private static final List<Integer> VANISH_IN = List.of(4, 9, 14, 19, 24);

  private final SecureRandom random = new SecureRandom();
  private final SigningKey operator = SigningKey.generate(random);
  private final SigningKey aggregator = SigningKey.generate(random);
  private final Authority authority = new Authority(SigningKey.generate(random));
  private final Instance street = Homes.street(AGENTS, 1, Instance.DEFAULT_DAY);
  private final List<Credentials> credentials =
      authority.issue(
          Collections.nCopies(AGENTS, ""),
          Authority.DEFAULT_BLOCK_SIZE,
          Authority.DEFAULT_GROUP_SIZE,
          Instant.now().plus(Duration.ofDays(1)),
          random);

  @Test
  void theRestArePlannedInAtMostTenMoreRounds() throws Exception {
    List<Credentials> vanishing =
        credentials.stream()
            .collect(
                Collectors.toMap(
                    agent -> agent.certificate().block(), agent -> agent, (one, other) -> one))
            .values()
            .stream()
            .limit(VANISH_IN.size())
            .toList();
    Map<Bytes, Integer> vanishIn =
        IntStream.range(0, vanishing.size())
            .boxed()
            .collect(Collectors.toMap(i -> vanishing.get(i).key().publicKey(), VANISH_IN::get));

    Outcome calm = play(new MemoryTransport(), Map.of());
    Outcome struck;
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of())) {
      struck =
          play(
              new KafkaTransport(
                  new ClientSettings(Map.of("bootstrap.servers", broker.bootstrapServers())),
                  new Topics("test."),
                  Catalogue.IDS,
                  Guarantee.EXACTLY_ONCE),
              vanishIn);
    }

    System.out.println(
        "# "
            + calm.effort().rounds()
            + " rounds without drop-outs, and "
            + struck.effort().rounds()
            + " with them");
    assertThat(struck.status()).isEqualTo(Status.OPTIMAL);
    assertThat(struck.turnout().agentsLeftOut())
        .isEqualTo(
            vanishing.stream().mapToInt(agent -> agent.certificate().members().size()).sum());
    assertThat(struck.effort().rounds()).isLessThanOrEqualTo(calm.effort().rounds() + 10);
  }

  private Outcome play(Transport transport, Map<Bytes, Integer> vanishIn)
      throws InterruptedException {
    List<Certificate> blocks =
        credentials.stream().map(Credentials::certificate).distinct().toList();
    Trust trust = new Trust(authority.publicKey(), Set.of()).knowing(blocks);
    Terms terms =
        new Terms(
            Method.AUTO,
            1e-6,
            0.01,
            0.1,
            Neighbours.AUTO,
            null,
            LocalRun.DEADLINE,
            Duration.ofSeconds(12),
            Protocol.LATEST);
    LocalHouseholds homes = new LocalHouseholds(street.households(), Map.of());
    AgentHost host =
        new AgentHost(
            IntStream.range(0, AGENTS)
                .mapToObj(n -> new HostedMember(homes.ids().get(n), credentials.get(n)))
                .toList(),
            operator.publicKey(),
            trust,
            AgentPolicy.forOneProcess(),
            homes,
            new MemoryVault(),
            homes,
            InstantSource.system(),
            random);
    try (Run run =
        new Run(
            "run",
            street.grid(),
            terms,
            new Parties(operator, trust, aggregator.publicKey(), 4, 1, ExpectedFleet.of(blocks)),
            InstantSource.system())) {
      transport.carry(
          new LocalRoles(
              "run",
              new TappedRole(run, record -> {}, () -> true),
              new TappedRole(losing(host, vanishIn), record -> {}, () -> !host.follows("run")),
              new AggregatorSettings(aggregator, operator.publicKey(), 4, 1),
              new EnrolmentWitness(
                  aggregator,
                  operator.publicKey(),
                  () -> trust,
                  InstantSource.system(),
                  rejection -> {}),
              rejection -> {}));
      return run.outcome().orElseThrow();
    }
  }

  private static Role losing(Role host, Map<Bytes, Integer> vanishIn) {
    return new Role() {
      @Override
      public void observe(Envelope record) {
        host.observe(record);
      }

      @Override
      public void act(Outbox outbox) {
        host.act(
            (record, runId, partition) -> {
              if (!record.topic().equals(Topic.SHARES)
                  || !vanishIn.containsKey(record.signer())
                  || record.peek(Topic.SHARES).round() < vanishIn.get(record.signer())) {
                outbox.send(record, runId, partition);
              }
            });
      }

      @Override
      public Map<Integer, Instant> groupPartitions() {
        return host.groupPartitions();
      }
    };
  }
}
