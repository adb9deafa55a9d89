package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.member.Member;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A real pool, on the way that every query takes. */
class PoolTest {
  private static final Ceilings ROOMY = new Ceilings(5000, 10_000);
  private static final Question EARLIEST = new ExtremePoints(ScriptedOperator.FORWARDS);

  private final ScriptedGroup group = new ScriptedGroup();

  /** The larger is stored in two parts, and answered on several threads. */
  @ParameterizedTest
  @ValueSource(ints = {12, 2100})
  void itSendsOneShareForAllItsHouseholdsAndEachGetsItsOwnSchedule(int households) {
    int each = households / 3;
    group.withPool("a", households, ROOMY).seal(group.announce());

    group.ask(EARLIEST);
    assertThat(group.shares()).hasSize(1);
    assertThat(group.totalKw(0)).containsExactly(5 * each, 3 * each, each);

    Bytes settlement = group.settle(ScriptedOperator.BACKWARDS);
    assertThat(group.totalKw(0)).containsExactly(each, 3 * each, 5 * each);
    group.adopt(settlement);

    assertThat(group.adoptedKw).hasSize(households);
    assertThat(group.adoptedKw.get("a/0")).containsExactly(0, 0, 1);
    assertThat(group.adoptedKw.get("a/1")).containsExactly(0, 1, 2);
    assertThat(group.adoptedKw.get("a/11")).containsExactly(1, 2, 2);
  }

  @Test
  void besideGatewaysItsShareIsMasked() {
    group.withGateways(2).withPool("a", 12, ROOMY).seal(group.announce());

    group.ask(EARLIEST);

    assertThat(group.totalKw(0)).containsExactly(20 + 3, 12 + 1, 4);
    assertThat(group.shares())
        .hasSize(3)
        .extracting(Share::masked)
        .doesNotContain(Entries.pack(new long[] {20L << 32, 12L << 32, 4L << 32}));
  }

  @ParameterizedTest
  @CsvSource({"10, 10", "19, 10", "20, 20", "57, 50"})
  void itGivesItsNumberRoundedDownToATen(int households, int stated) {
    assertThat(group.withPool("a", households, ROOMY).announce())
        .extracting(EnrolledBlock::agents)
        .containsExactly(stated);
  }

  @Test
  void itsHouseholdsDivideTheShiftThatIsMeantForTheNumberThatItGave() {
    group.policy =
        new AgentPolicy(
            Set.of(Method.APM),
            group.policy.least(),
            group.policy.budget(),
            group.policy.horizons(),
            null,
            Duration.ZERO,
            true,
            group.policy.metering());
    group.method = Method.APM;
    group.withPool("a", 12, ROOMY).seal(group.announce());
    Projection step = new Projection(new double[] {0.125, 0, -0.125}, 0.1);

    group.ask(step);
    group.ask(step);

    assertThat(group.totalKw(0))
        .containsExactly(new double[] {12 + 10 * 0.25, 12, 12 - 10 * 0.25}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 100, 100, too-few-households",
    "9, 100, 100, too-few-households",
    "13, 12, 100, over-ceiling",
    "12, 12, 19, over-ceiling"
  })
  void itRefusesByNameAloneAndForGoodIfItIsTooSmallOrTooLarge(
      int households, int mostAgents, double mostKw, String reason) {
    group
        .withPool("a", households, new Ceilings(mostAgents, mostKw))
        .withPool("b", 12, new Ceilings(12, 24));

    assertThat(group.announce())
        .extracting(block -> block.certificate().block())
        .containsExactly("b");
    assertThat(group.refusals()).containsExactly(reason);

    group.pools.put("a", group.pools.get("b").stream().limit(10).map(id -> "x" + id).toList());
    group.restart(group.members);
    assertThat(group.refusals()).containsExactly(reason);
  }

  @Test
  void aLeastCohortOfTwoBarsAnUnmaskedShare() {
    group.policy = group.policy.withLeast(2, 2);
    List<EnrolledBlock> both = group.withPool("a", 12, ROOMY).withPool("b", 12, ROOMY).announce();
    group.seal(both);
    group.ask(EARLIEST);
    assertThat(group.shares()).hasSize(2);

    group.seal(both.subList(0, 1));
    assertThat(group.refusals()).containsExactly("cohort-too-small");
    group.ask(EARLIEST);
    assertThat(group.shares()).isEmpty();
  }

  @Test
  void underProtocolTwoItSaysNothingAndItsHostIsToldWhy() {
    group.protocol = Protocol.V2;

    assertThat(group.withGateways(2).withPool("a", 12, ROOMY).announce()).hasSize(1);

    assertThat(group.sent).hasSize(2);
    assertThat(group.refused)
        .containsOnlyKeys(group.pools.get("a"))
        .containsValue("protocol-not-allowed");
  }

  @Test
  void afterARestartItSendsTheSameBytesThoughItsHouseholdsHaveChanged() {
    List<EnrolledBlock> blocks = group.withPool("a", 48, ROOMY).withPool("b", 12, ROOMY).announce();
    Supplier<List<Bytes>> signatures =
        () -> group.sent.stream().map(Envelope::signature).sorted().toList();
    List<Bytes> enrolments = signatures.get();
    group.pools.put("a", List.of("a/99"));
    group.restart(group.members);
    assertThat(signatures.get()).hasSize(2).isEqualTo(enrolments);

    group.seal(blocks);
    Bytes settlement = group.settle(ScriptedOperator.BACKWARDS);
    List<Bytes> shares = signatures.get();
    group.restart(group.members);
    assertThat(signatures.get()).hasSize(2).isEqualTo(shares);

    group.adopt(settlement);
    assertThat(group.adoptedKw).hasSize(60).doesNotContainKey("a/99");
  }

  @Test
  void itRefusesACohortThatMisstatesItsCount() {
    EnrolledBlock real = group.withPool("a", 25, ROOMY).announce().get(0);
    SignedRunKey key = real.runKeys().get(0);

    group.seal(
        List.of(
            new EnrolledBlock(
                real.certificate(),
                List.of(new SignedRunKey(key.key(), key.signature(), 25, key.following())))));

    assertThat(group.refusals()).containsExactly("false-run-key");
  }

  @Test
  void itsWavesAreTheSameInEveryRunAndOrderAndAnotherKeyHasOthers() {
    group.withPool("a", 57, ROOMY).withPool("b", 12, ROOMY);
    List<String> ids = new ArrayList<>(group.pools.get("a"));
    IntFunction<Set<String>> second =
        member -> {
          group.announce();
          Collections.shuffle(ids, group.random);
          return new Member(
                  group.members.get(member).credentials(),
                  group.run,
                  Member.newRunSecret(group.random))
              .secondWave(ids, Waves.secondOfPool(50)).stream()
                  .mapToObj(ids::get)
                  .collect(Collectors.toSet());
        };

    assertThat(second.apply(0))
        .hasSize(15)
        .isEqualTo(second.apply(0))
        .isNotEqualTo(second.apply(1));
  }

  /** Of twelve gateways, four are a third. */
  @ParameterizedTest
  @CsvSource({"3, 1, 2", "3, 2, 0", "2, 1, 0"})
  void aGatewayRefusesUnderAThirdOfItsGroupsGatewaysWhateverPoolsThereAre(
      int protocol, int blocks, int refusals) {
    group.protocol = Protocol.of(protocol);
    group.withGateways(12).withPool("a", 300, ROOMY).withPool("b", 12, ROOMY);
    List<EnrolledBlock> all = group.announce();

    group.seal(Stream.concat(all.stream().limit(blocks), all.stream().skip(6)).toList());

    assertThat(group.refusals()).isEqualTo(Collections.nCopies(refusals, "cohort-too-small"));
    group.ask(EARLIEST);
    assertThat(group.shares()).hasSize(group.run.cohorts().get(0).size() - refusals);
  }

  /** The host has pinned hours, on the hour, and at least three of them. */
  @ParameterizedTest
  @CsvSource({
    "0, 60, 3, true",
    "120, 60, 3, true",
    "0, 120, 3, false",
    "1, 60, 3, false",
    "-1, 60, 3, false",
    "0, 60, 4, false"
  })
  void anotherStepAlignmentOrLengthIsRefusedByName(
      int startMinute, int stepMinutes, int leastHours, boolean allowed) {
    Duration hour = Duration.ofHours(1);
    group.policy =
        group.policy.withHorizons(
            new AgentPolicy.Horizons(hour, hour, hour.multipliedBy(leastHours)));
    group.horizon =
        new Horizon(
            group.now.plusSeconds(60L * startMinute),
            Duration.ofMinutes(stepMinutes),
            3,
            ZoneOffset.UTC);

    assertThat(group.withGateways(2).withPool("a", 12, ROOMY).announce()).hasSize(allowed ? 2 : 0);
    assertThat(group.refusals())
        .isEqualTo(Collections.nCopies(allowed ? 0 : 3, "horizon-not-allowed"));
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, Long.MAX_VALUE})
  void aHorizonAtTheEndOfTimeIsRefusedByName(long startMillis) {
    group.horizon =
        new Horizon(Instant.ofEpochMilli(startMillis), Duration.ofDays(7), 3, ZoneOffset.UTC);

    assertThat(group.withPool("a", 12, ROOMY).announce()).isEmpty();
    assertThat(group.refusals()).containsExactly("horizon-too-far");
  }

  @Test
  void itMayHaveTheNameOfAGatewayOnItsHost() {
    group.withGateways(2).withPool("home/0", 12, ROOMY).seal(group.announce());

    group.ask(EARLIEST);

    assertThat(group.shares()).hasSize(3);
  }
}
