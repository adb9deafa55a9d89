package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** After a drop-out the sums of the other nodes still prove cuts, and no other sums do. */
class KeptCutsTest {
  private static final int ROOT = 0;
  private static final int STREET = 1;
  private static final String UNPROVEN = "names no sum of this cohort that proves a cut";

  /**
   * Four agents in one group on the street, and eight in two groups at the root. Half of them draw
   * early and half late, so the survey's box holds totals that they cannot draw.
   */
  private static Scenario cars() {
    List<Household> fleet =
        IntStream.range(0, 12)
            .mapToObj(
                n ->
                    new Household(
                        "agent-" + n,
                        List.of(
                            n % 2 == 0
                                ? new Flexible(
                                    "1", new double[4], new double[] {3, 3, 0, 0}, 1 + n / 20.0)
                                : new Flexible(
                                    "1", new double[4], new double[] {0, 0, 3, 3}, 3 + n / 20.0)),
                        n < 4 ? "street" : ""))
            .toList();
    return new Scenario(
        GroupScenarios.grid(9, new Random(1)),
        fleet,
        Scenario.terms(Method.CHAIN, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        0,
        Scenario.Lie.NONE,
        false,
        4);
  }

  /** A run in which some agents fall silent, up to the survey that follows. */
  private static final class Struck {
    final Simulation world;
    final SimulatedProcess operator;
    final Invariants.RunRecord seen;
    final int lostRound;

    Struck(
        Scenario scenario,
        Predicate<Invariants.RunRecord> when,
        Function<Simulation, Stream<Credentials>> silent) {
      world = new Simulation(1, scenario);
      operator = world.announce(Simulation.FIRST_RUN, scenario.grid(), scenario.terms());
      seen = world.invariants.seenRun(Simulation.FIRST_RUN);
      world.until(() -> seen.round > 0 && when.test(seen));
      lostRound = seen.round;
      silence(silent.apply(world));
      world.until(() -> seen.round > lostRound);
    }

    void silence(Stream<Credentials> agents) {
      agents.forEach(agent -> world.faults.silenced.add(agent.key().publicKey()));
    }

    Struck finish() {
      world.until(() -> seen.outcome != null);
      return this;
    }

    List<Cut> cuts(boolean afterDropOut) {
      return world.transcript(Simulation.FIRST_RUN).stream()
          .filter(record -> record.topic().equals(Topic.CUTS))
          .map(record -> record.peek(Topic.CUTS))
          .filter(record -> (record.round() > lostRound) == afterDropOut)
          .flatMap(
              record ->
                  record.event() instanceof CutsAdded added
                      ? added.cuts().stream()
                      : Stream.empty())
          .toList();
    }

    List<Cut> kept() {
      return cuts(true).stream().filter(cut -> cut.round() <= lostRound).toList();
    }

    Cut earlierCutOf(int node) {
      return cuts(false).stream().filter(cut -> cut.node() == node).findFirst().orElseThrow();
    }

    /** The audit, had the operator logged one more cut after the drop-out. */
    AuditReport auditWith(Cut extra) {
      int[] round = {0};
      boolean[] added = {false};
      return Transcripts.audit(
          Transcripts.rewrite(
              world,
              event -> {
                if (event instanceof Query query) {
                  round[0] = query.round();
                } else if (event instanceof CutsAdded batch && round[0] > lostRound && !added[0]) {
                  added[0] = true;
                  return new CutsAdded(
                      Stream.concat(batch.cuts().stream(), Stream.of(extra)).toList());
                } else if (event instanceof Outcome ended) {
                  return Transcripts.with(ended, "cuts", ended.effort().cuts() + 1);
                }
                return event;
              }),
          world.pins());
    }

    void assertOptimalAndAudited() {
      assertThat(seen.outcome.status()).isEqualTo(Status.OPTIMAL);
      assertThat(seen.outcome.plan().cost())
          .isCloseTo(seen.truth.cost(), within(Truth.tolerance(seen.truth.cost())));
      assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
          .isNull();
    }
  }

  private static Struck inRoundTwo(
      Scenario scenario, Function<Simulation, Stream<Credentials>> silent) {
    return new Struck(scenario, seen -> seen.round == 2, silent);
  }

  /** The members of the first group at a node. */
  private static Stream<Credentials> groupAt(Simulation world, String node) {
    int group =
        world.credentials.stream()
            .map(Credentials::certificate)
            .filter(block -> block.node().equals(node))
            .findFirst()
            .orElseThrow()
            .group();
    return world.credentials.stream().filter(agent -> agent.certificate().group() == group);
  }

  private static Stream<Credentials> oneOnTheStreet(Simulation world) {
    return groupAt(world, "street").limit(1);
  }

  @Test
  void theCutsOfTheOtherNodeAreKeptAndTheAuditAcceptsThem() {
    Struck run = inRoundTwo(cars(), KeptCutsTest::oneOnTheStreet).finish();

    assertThat(run.kept()).isNotEmpty().allMatch(cut -> cut.node() == ROOT);
    run.assertOptimalAndAudited();
  }

  @Test
  void aCutOfTheNodeThatLostABlockFailsTheAudit() {
    Struck run = inRoundTwo(cars(), KeptCutsTest::oneOnTheStreet).finish();

    assertThat(run.auditWith(run.earlierCutOf(ROOT)).failure()).isNull();
    assertThat(run.auditWith(run.earlierCutOf(STREET)).failure().why()).contains(UNPROVEN);
  }

  @Test
  void oneGroupThatLosesABlockVoidsTheCutsOfItsWholeNode() {
    Struck run = inRoundTwo(cars(), world -> groupAt(world, "").limit(1)).finish();

    assertThat(run.kept()).allMatch(cut -> cut.node() == STREET);
    run.assertOptimalAndAudited();
    assertThat(run.auditWith(run.earlierCutOf(ROOT)).failure().why()).contains(UNPROVEN);
  }

  @Test
  void aCutMayNotStillCountAGroupThatWasLeftOut() {
    Struck run = inRoundTwo(cars(), world -> groupAt(world, "")).finish();

    assertThat(run.seen.outcome.turnout().groupsLeftOut()).hasSize(1);
    run.assertOptimalAndAudited();
    assertThat(run.auditWith(run.earlierCutOf(ROOT)).failure().why())
        .contains("and its sum proves");
  }

  @Test
  void protocolTwoKeepsNoCut() {
    Struck run = inRoundTwo(cars().under(Protocol.V2), KeptCutsTest::oneOnTheStreet).finish();

    assertThat(run.kept()).isEmpty();
    run.assertOptimalAndAudited();
    assertThat(run.auditWith(run.earlierCutOf(ROOT)).failure().why()).contains(UNPROVEN);
  }

  @Test
  void aCutOutlastsTwoDropOutsAtAnotherNode() {
    Struck run = inRoundTwo(cars(), KeptCutsTest::oneOnTheStreet);
    run.silence(groupAt(run.world, "street"));
    run.finish();

    assertThat(run.seen.outcome.turnout().agents()).isEqualTo(8);
    assertThat(run.kept()).isNotEmpty().allMatch(cut -> cut.node() == ROOT);
    run.assertOptimalAndAudited();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anOperatorThatRestartsAfterADropOutStillFindsTheOptimum(int roundsLater) {
    Struck run = inRoundTwo(cars(), KeptCutsTest::oneOnTheStreet);
    run.world.until(() -> run.seen.round == run.lostRound + roundsLater);
    run.operator.kill(Duration.ZERO);

    run.finish().assertOptimalAndAudited();
  }

  @Test
  void aGroupThatIsSealedAgainAfterAWaveProvesOnlyWhatItSaidBeforeTheWave() {
    int[] firstUnderWave = {0};
    Struck run =
        new Struck(
                GroupScenarios.calm(true),
                seen -> {
                  if (firstUnderWave[0] == 0 && !seen.run.group(0).waves().isEmpty()) {
                    firstUnderWave[0] = seen.round;
                  }
                  return firstUnderWave[0] > 0 && seen.round > firstUnderWave[0];
                },
                KeptCutsTest::oneOnTheStreet)
            .finish();
    Cut relaxed = run.earlierCutOf(ROOT);

    assertThat(run.seen.sealsOf.values()).containsOnly(2);
    assertThat(run.auditWith(relaxed).failure()).isNull();
    assertThat(run.auditWith(Transcripts.with(relaxed, "round", firstUnderWave[0])).failure().why())
        .contains(UNPROVEN);
  }
}
