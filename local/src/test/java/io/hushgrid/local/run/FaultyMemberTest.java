package io.hushgrid.local.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.Money;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.result.ReportWording;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Share;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One member's answers are wrong in a way that does not cost its group the run. */
class FaultyMemberTest {
  private static final int BLOCK_SIZE = 5;
  private static final int PERIODS = 12;
  private static final Instant START = Instant.parse("2030-01-01T18:00:00Z");
  private static final Horizon NIGHT =
      new Horizon(START, Duration.ofHours(1), PERIODS, ZoneOffset.UTC);

  /** A run's result, and the group of its faulty member. */
  private record Played(RunResult result, int group) {}

  private enum FalseCurvature {
    NOISE,
    FAINT_NOISE,
    TOO_STEEP,
    DRIFT;

    BiConsumer<Question, long[]> fault() {
      SplittableRandom random = new SplittableRandom(1);
      return (question, entries) -> {
        if (question instanceof Prices prices) {
          int first = entries.length - Curvature.length(PERIODS, prices.basis() != null);
          switch (this) {
            case NOISE, FAINT_NOISE ->
                IntStream.range(first, entries.length)
                    .forEach(i -> entries[i] += random.nextLong() >> (this == NOISE ? 0 : 10));
            case TOO_STEEP -> entries[first] += prices.basis() == null ? 1L << 62 : 1L << 30;
            case DRIFT -> entries[first - 1] += 1L << 60;
          }
        }
      };
    }
  }

  @ParameterizedTest
  @EnumSource(FalseCurvature.class)
  void aLoneGroupWithFalseCurvatureIsNamedAndStillGetsACheapPlan(FalseCurvature kind)
      throws InterruptedException {
    RunResult honest = play(10, 10, (question, entries) -> {}).result;

    Played faulty = play(10, 10, kind.fault());

    assertThat(honest.warnings()).isEmpty();
    assertThat(costOf(faulty.result)).isCloseTo(costOf(honest), withinPercentage(0.5));
    assertThat(faulty.result.warnings())
        .singleElement(STRING)
        .startsWith("group " + faulty.group + " sent curvature that cannot be true");
  }

  /** So many agents are asked for narrow curvature. */
  @Test
  void underProtocolTwoOtherGroupsStandInForOneWithFalseCurvature() throws InterruptedException {
    RunResult honest = play(60, 20, (question, entries) -> {}).result;

    Played faulty = play(Protocol.V2, 60, 20, FalseCurvature.NOISE.fault());

    assertThat(honest.warnings()).isEmpty();
    assertThat(costOf(faulty.result)).isCloseTo(costOf(honest), withinPercentage(0.01));
    assertThat(faulty.result.rounds()).isLessThan(2 * honest.rounds());
    assertThat(ReportWording.cautions(faulty.result))
        .singleElement(STRING)
        .contains("group " + faulty.group + " sent curvature");
  }

  @Test
  void aGroupWithFalseCurvatureIsLeftOutAlone() throws InterruptedException {
    assertLeftOut(play(60, 20, FalseCurvature.NOISE.fault()), GroupFault.FALSE_CURVATURE, 40);
  }

  @Test
  void aGroupThatCanNeverFollowIsLeftOutAlone() throws InterruptedException {
    assertLeftOut(play(15, 5, FaultyMemberTest::neverFollow), GroupFault.CANNOT_FOLLOW, 10);
  }

  private static void neverFollow(Question question, long[] entries) {
    // The bill and the compensation come after that count.
    if (question instanceof Confirmation asked) {
      entries[entries.length - 1 - (asked.bills() ? 2 * Money.ENTRIES : 0)]++;
    }
  }

  private static void assertLeftOut(Played faulty, GroupFault fault, int planned) {
    Outcome outcome = faulty.result.outcome().orElseThrow();
    assertThat(outcome.plan()).isNotNull();
    assertThat(outcome.turnout().agents()).isEqualTo(planned);
    assertThat(outcome.turnout().groupsLeftOut())
        .containsExactly(new GroupLeftOut(faulty.group, false, fault));
    assertThat(outcome.turnout().missing())
        .extracting(Absence::cause)
        .containsExactly(Absence.Cause.LEFT_OUT);
  }

  @Test
  void underProtocolTwoAMemberThatCanNeverFollowFailsTheRunWithItsGroupNamed()
      throws InterruptedException {
    Played faulty = play(Protocol.V2, 15, 5, FaultyMemberTest::neverFollow);

    assertThat(faulty.result.outcome().orElseThrow().reason())
        .contains("a member of group " + faulty.group + " said that it cannot follow")
        .containsOnlyOnce("group")
        .doesNotContain("overloadPricePerKwh");
  }

  private static double costOf(RunResult result) {
    return result.plan().orElseThrow().cost();
  }

  /** Cars under a cost that rises with their total, so that the prices have far to move. */
  private static Instance street(int agents) {
    SplittableRandom random = new SplittableRandom(agents);
    double[] zeros = new double[PERIODS];
    double[] unlimited = DoubleStream.generate(() -> 1e4).limit(PERIODS).toArray();
    double[] prices = random.doubles(PERIODS, 0.1, 0.3).toArray();
    Connection link = new Connection(prices, unlimited, zeros, zeros, 0, 0.05 / agents);
    return new Instance(
        new Grid(NIGHT, zeros, zeros, zeros, link, List.of()),
        IntStream.range(0, agents)
            .mapToObj(
                n ->
                    new Household(
                        "home-" + n,
                        List.of(
                            new Ev(
                                "car",
                                START.plusSeconds(random.nextInt(4 * 3600)),
                                NIGHT.end().minusSeconds(random.nextInt(3 * 3600)),
                                random.nextDouble(5, 30),
                                11))))
            .toList());
  }

  private static Played play(int agents, int groupSize, BiConsumer<Question, long[]> fault)
      throws InterruptedException {
    return play(Protocol.LATEST, agents, groupSize, fault);
  }

  private static Played play(
      Protocol protocol, int agents, int groupSize, BiConsumer<Question, long[]> fault)
      throws InterruptedException {
    Instance street = street(agents);
    SecureRandom random = new SecureRandom();
    SigningKey operator = SigningKey.generate(random);
    SigningKey aggregator = SigningKey.generate(random);
    Authority authority = new Authority(SigningKey.generate(random));
    List<Credentials> credentials =
        authority.issue(
            Collections.nCopies(agents, ""),
            BLOCK_SIZE,
            groupSize,
            Instant.now().plus(Duration.ofDays(1)),
            random);
    List<Certificate> blocks =
        credentials.stream().map(Credentials::certificate).distinct().toList();
    Trust trust = new Trust(authority.publicKey(), Set.of()).knowing(blocks);
    LocalHouseholds homes = new LocalHouseholds(street.households(), Map.of());
    AgentHost host =
        new AgentHost(
            IntStream.range(0, agents)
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
    Credentials member = credentials.get(agents - 1);
    Role faulty = withFault(host, member.key(), fault);
    try (Run run =
        new Run(
            "run",
            street.grid(),
            LocalRun.defaultTerms(Method.NEWTON).withProtocol(protocol),
            new Parties(operator, trust, aggregator.publicKey(), 4, 1, ExpectedFleet.of(blocks)),
            InstantSource.system())) {
      new MemoryTransport()
          .carry(
              new LocalRoles(
                  "run",
                  new TappedRole(run, record -> {}, () -> true),
                  new TappedRole(faulty, record -> {}, () -> !host.follows("run")),
                  new AggregatorSettings(aggregator, operator.publicKey(), 4, 1),
                  new EnrolmentWitness(
                      aggregator,
                      operator.publicKey(),
                      () -> trust,
                      InstantSource.system(),
                      rejection -> {}),
                  rejection -> {}));
      return new Played(run.result().orElseThrow(), member.certificate().group());
    }
  }

  /** What is added to a masked share is added to the answer under its mask. */
  private static Role withFault(Role host, SigningKey member, BiConsumer<Question, long[]> fault) {
    Map<Integer, Question> questions = new HashMap<>();
    return new Role() {
      @Override
      public void observe(Envelope record) {
        if (record.isRoundRecord() && record.peekRoundRecord().event() instanceof Query query) {
          questions.put(query.round(), query.question());
        }
        host.observe(record);
      }

      @Override
      public void act(Outbox outbox) {
        host.act(
            (record, runId, partition) ->
                outbox.send(
                    record.topic().equals(Topic.SHARES)
                            && record.signer().equals(member.publicKey())
                        ? changed(record)
                        : record,
                    runId,
                    partition));
      }

      private Envelope changed(Envelope record) {
        Share share = record.peek(Topic.SHARES);
        Question question = questions.get(share.round());
        long[] entries =
            Entries.unpack(share.masked(), QuestionCodec.of(question, PERIODS).length());
        fault.accept(question, entries);
        return Envelope.sign(
            Topic.SHARES,
            record.protocol(),
            new Share(
                share.runId(),
                share.round(),
                share.query(),
                share.place(),
                Entries.pack(entries),
                share.group()),
            member);
      }

      @Override
      public Map<Integer, Instant> groupPartitions() {
        return host.groupPartitions();
      }
    };
  }
}
