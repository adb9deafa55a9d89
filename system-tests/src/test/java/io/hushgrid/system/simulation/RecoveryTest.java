package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Orders of events that the seeds reach too seldom to rely on. */
class RecoveryTest {
  @Test
  void anOperatorThatRestartsInANewCohortStillNamesTheLastTotalOfTheOld() {
    Simulation world = new Simulation(1, Scenario.calm(Method.CHAIN, 6));
    SimulatedProcess operator =
        world.announce(Simulation.FIRST_RUN, world.scenario.grid(), world.scenario.terms());
    Invariants.RunRecord seenRun = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> seenRun.round == 2);
    world.nodes.get(0).kill(Duration.ofHours(1));
    world.until(() -> seenRun.seals == 2);

    // With the aggregator away, its first record after the restart is a roll call.
    operator.kill(Duration.ZERO);
    world.nodes.get(world.hosts.size()).cutOff(Duration.ofSeconds(6));
    world.until(() -> seenRun.outcome != null);

    assertThat(seenRun.outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
        .isNull();
  }
}
