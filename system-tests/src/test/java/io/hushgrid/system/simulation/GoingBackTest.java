package io.hushgrid.system.simulation;

import static io.hushgrid.system.simulation.TakingTurnsTest.PERIODS;
import static io.hushgrid.system.simulation.TakingTurnsTest.announce;
import static io.hushgrid.system.simulation.TakingTurnsTest.assertPlanned;
import static io.hushgrid.system.simulation.TakingTurnsTest.finish;
import static io.hushgrid.system.simulation.TakingTurnsTest.said;
import static io.hushgrid.system.simulation.TakingTurnsTest.scenarioOf;
import static io.hushgrid.system.simulation.TakingTurnsTest.seen;
import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.query.Money;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that name an earlier wave again, or take every wave back. */
class GoingBackTest {
  /**
   * Full batteries that are paid to draw, so that their relaxed plan wastes energy. They offer no
   * move, and one overstates its cost under every attempt after a given one.
   */
  private static Simulation goingBackTo(int attempt) {
    Device full = new Battery("store", 1, 1, 0.8, 0.8, new Storage(1, 1, 0, 0, 0), 0);
    List<Household> fleet =
        IntStream.range(0, 8).mapToObj(n -> new Household("agent-" + n, List.of(full))).toList();
    double[] prices = {-0.3, -0.2, -0.25, 0.1, 0.2, -0.1, -0.3, 0.1};
    Simulation world =
        new Simulation(
            1, scenarioOf(fleet, prices, 4).with(AgentPolicy.forOneProcess().barringCandidates()));
    world.faults.bend =
        (question, entries) -> {
          if (attemptIn(world) > attempt) {
            QuestionCodec codec = QuestionCodec.of(question, PERIODS);
            // In an answer to prices or to candidates, the own cost follows the points.
            Money.add(entries, codec.tailStart(), 100);
          }
        };
    return world;
  }

  private static int attemptIn(Simulation world) {
    return seen(world).run.group(0).waves().stream()
        .mapToInt(Wave::attempt)
        .findFirst()
        .orElse(Wave.NONE);
  }

  private static void untilGoneBack(Simulation world, int attempt) {
    world.until(
        () -> seen(world).outcome != null || (seen(world).round > 0 && attemptIn(world) > attempt));
    world.until(() -> seen(world).outcome != null || attemptIn(world) == attempt);
    assertThat(seen(world).outcome).as("the run goes back before it ends").isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {Wave.NONE, 0})
  void aRunGoesBackToItsCheapestAttemptOrToNoWave(int attempt) {
    Simulation world = goingBackTo(attempt).play();

    assertPlanned(world, 8);
    assertThat(said(world, Wave.class)).anyMatch(wave -> wave.attempt() > 0);
    assertThat(attemptIn(world)).isEqualTo(attempt);
  }

  @ParameterizedTest
  @ValueSource(ints = {Wave.NONE, 0})
  void aRestartOfEveryRoleOnTheWayBackStillEndsInThatPlan(int attempt) {
    Simulation world = goingBackTo(attempt);
    SimulatedProcess operator = announce(world);
    untilGoneBack(world, attempt);
    world.nodes.forEach(node -> node.kill(Duration.ZERO));

    assertPlanned(finish(world, operator), 8);
    assertThat(attemptIn(world)).isEqualTo(attempt);
  }

  @Test
  void aDropOutAfterTheWavesWereTakenBackSealsTheOtherGroupAgainToo() {
    Simulation world = goingBackTo(Wave.NONE);
    SimulatedProcess operator = announce(world);
    untilGoneBack(world, Wave.NONE);
    world.faults.silenced.add(world.credentials.get(0).key().publicKey());

    assertPlanned(finish(world, operator), 6);
    assertThat(seen(world).sealsOf.values()).containsExactly(2, 2);
  }

  @Test
  void aSumAfterTheWavesWereTakenBackProvesNoCut() {
    Simulation world = goingBackTo(Wave.NONE);
    SimulatedProcess operator = announce(world);
    untilGoneBack(world, Wave.NONE);
    int round = seen(world).round;
    finish(world, operator);
    Cut cut = new Cut(round, 0, 0, new double[PERIODS], 0, 0, 1);
    int[] reports = {0};
    long all =
        world.logs.read(new Logs.Log(Topic.CUTS, 0)).stream()
            .filter(record -> record.peek(Topic.CUTS).event() instanceof Progress)
            .count();

    List<Envelope> forged =
        Transcripts.rewrite(
            world,
            event ->
                event instanceof Progress && ++reports[0] == all
                    ? new CutsAdded(List.of(cut))
                    : event);

    assertThat(Transcripts.audit(forged, world.pins()).failure().why())
        .contains("names no sum of this cohort that proves a cut");
  }
}
