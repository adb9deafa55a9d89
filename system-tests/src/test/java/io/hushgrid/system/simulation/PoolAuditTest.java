package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.ExpectedPool;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.StandingLoad;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What an operator says of pools and of those who are missing, and how the audit holds it to that.
 */
class PoolAuditTest {
  private static final Simulation RUN = withoutRootPool();

  private static Simulation withoutRootPool() {
    Simulation world = new Simulation(1, PoolScenarios.calm(3, 4));
    world.faults.silenced.add(world.credentials.get(1).key().publicKey());
    return world.play();
  }

  private static <T> String whyItFails(Class<T> kind, Function<T, Object> edit) {
    return Transcripts.audit(
            Transcripts.rewrite(
                RUN, event -> kind.isInstance(event) ? edit.apply(kind.cast(event)) : event),
            RUN.pins())
        .failure()
        .why();
  }

  private static String whyPoolsFail(UnaryOperator<EnrolledBlock> edit) {
    return whyItFails(
        CohortChunk.class,
        chunk ->
            Transcripts.with(
                chunk,
                "blocks",
                chunk.blocks().stream()
                    .map(block -> block.certificate().isPool() ? edit.apply(block) : block)
                    .toList()));
  }

  private static String whyItFailsWith(String field, Object value) {
    return whyItFails(Outcome.class, outcome -> Transcripts.with(outcome, field, value));
  }

  @Test
  void aPoolThatFallsSilentIsNamedAndLeftRoom() {
    Outcome.Turnout turnout = RUN.invariants.outcome(Simulation.FIRST_RUN).orElseThrow().turnout();

    assertThat(turnout.missing())
        .containsExactly(
            new Absence(Absence.Cause.ABSENT, "", "", true, List.of("root-pool"), 1, 3));
    assertThat(turnout.reserves().get(0).reserveKw())
        .containsExactly(new double[] {0.6, 0.6, 0.6, 0.6}, within(1e-12));
    assertThat(Transcripts.audit(Transcripts.rewrite(RUN, event -> event), RUN.pins()).failure())
        .isNull();
  }

  @Test
  void aPoolsCeilingsCannotBeForgedOrTakenOff() {
    Function<Ceilings, String> under =
        ceilings ->
            whyPoolsFail(
                block ->
                    new EnrolledBlock(
                        Transcripts.with(block.certificate(), "pool", ceilings), block.runKeys()));

    assertThat(under.apply(new Ceilings(3, 1000))).contains("the authority did not sign");
    assertThat(under.apply(null)).contains("over-ceiling");
  }

  @Test
  void whatAPoolSaidOfItselfCannotBeChanged() {
    Map.<String, Object>of("agents", 2, "following", Hash.of("a plan").finish())
        .forEach(
            (field, value) ->
                assertThat(
                        whyPoolsFail(
                            block ->
                                new EnrolledBlock(
                                    block.certificate(),
                                    List.of(
                                        Transcripts.with(block.runKeys().get(0), field, value)))))
                    .contains("no enrolment of it has that run key"));
  }

  @Test
  void theTurnoutIsHeldToTheRecords() {
    assertThat(whyItFailsWith("reserves", List.of())).contains("misstates the reserve");
    assertThat(
            whyItFailsWith("reserves", List.of(new NodeReserve(0, new double[4], new double[4]))))
        .contains("misstates the reserve");
    assertThat(whyItFailsWith("members", 7)).contains("it states 7 members");
    assertThat(
            whyItFailsWith(
                "missing",
                List.of(
                    new Absence(Absence.Cause.ABSENT, "", "", true, List.of("street-pool"), 1, 3))))
        .contains("is in a cohort");
  }

  static Stream<Arguments> hostileAnnouncements() {
    double[] kw = new double[4];
    int[] none = new int[4];
    StandingLoad sound = new StandingLoad(0, kw, none);
    return Stream.of(
        Arguments.of("pools", List.of(new ExpectedPool("a", 2, 10))),
        Arguments.of("pools", List.of(new ExpectedPool("a", -1, 10))),
        Arguments.of("pools", List.of(new ExpectedPool("a", 0, -10))),
        Arguments.of(
            "pools",
            IntStream.range(0, 1100)
                .mapToObj(n -> new ExpectedPool("p" + n, 0, Ceilings.MOST_AGENTS))
                .toList()),
        Arguments.of("fleetSize", Integer.MAX_VALUE),
        Arguments.of("standing", List.of(sound, sound)),
        Arguments.of("standing", List.of(new StandingLoad(Integer.MAX_VALUE, kw, none))),
        Arguments.of("standing", List.of(new StandingLoad(0, new double[3], none))),
        Arguments.of(
            "standing", List.of(new StandingLoad(0, new double[] {0, 0, 0, Double.NaN}, none))),
        Arguments.of("standing", List.of(new StandingLoad(0, kw, new int[0]))),
        Arguments.of("standing", List.of(new StandingLoad(0, kw, new int[] {0, 0, 0, -1}))));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("hostileAnnouncements")
  void aHostileAnnouncementHarmsNoHostOrWitnessAndFailsItsAudit(String field, Object value) {
    Simulation world = new Simulation(1, RUN.scenario);
    Announcement hostile =
        Transcripts.with(RUN.invariants.seenRun(Simulation.FIRST_RUN).announcement, field, value);
    world.commit(
        Envelope.sign(
            Topic.ROUNDS,
            Protocol.V3,
            new RoundRecord(Simulation.FIRST_RUN, Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY, hostile),
            world.operator),
        0);
    world.calm();

    EnrolmentClosed list =
        (EnrolmentClosed)
            world.logs.read(new Logs.Log(Topic.SUMS, 0)).get(0).peek(Topic.SUMS).tally();
    assertThat(list.blocks()).hasSize(4);
    assertThat(
            Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure().why())
        .contains("do not fit the grid");
  }

  @Test
  void aPoolWithRulesCommitsInTwoWavesOfItsOwn() {
    Simulation world = new Simulation(1, PoolScenarios.calm(20, 9)).play();
    Invariants.RunRecord run = world.invariants.seenRun(Simulation.FIRST_RUN);

    assertThat(run.run.group(world.credentials.get(0).certificate().group()).waves()).hasSize(2);
    assertThat(run.adopted).hasSize(27);
    assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
        .isNull();
  }

  @Test
  void underProtocolTwoARosterWithPoolsIsRefusedByName() {
    Simulation world = new Simulation(1, RUN.scenario.under(Protocol.V2)).play();

    assertThat(world.invariants.outcome(Simulation.FIRST_RUN).orElseThrow().reason())
        .contains("the roster has pools, which need protocol 3");
    assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
        .isNull();
  }
}
