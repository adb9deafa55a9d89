package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.Pins;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Missing;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** An operator that wants to see the sum of blocks of its own choice, by leaving them out. */
class DepartureTest {
  private static final Scenario CALM = Scenario.calm(Method.CHAIN, 6);

  private static Simulation losingAHost(Protocol protocol) {
    Simulation world = new Simulation(1, CALM.under(protocol));
    world.announce(Simulation.FIRST_RUN, CALM.grid(), world.scenario.terms());
    Invariants.RunRecord seenRun = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> seenRun.round == 2);
    world.nodes.get(0).kill(Duration.ofHours(1));
    world.until(() -> seenRun.outcome != null);
    assertThat(seenRun.seals).isEqualTo(2);
    return world;
  }

  private static String whyItFails(Simulation run, Bytes places) {
    return Transcripts.audit(
            Transcripts.rewrite(
                run,
                event ->
                    event instanceof Missing missing
                        ? new Missing(missing.attempt(), places)
                        : event),
            run.pins())
        .failure()
        .why();
  }

  @ParameterizedTest
  @FieldSource("io.hushgrid.schemas.Protocol#SPOKEN")
  void aBlockMayNotBeDroppedWithoutCause(Protocol protocol) {
    assertThat(whyItFails(losingAHost(protocol), Bytes.EMPTY))
        .contains("none of it was reported missing");
  }

  @Test
  void theOperatorMayNotChooseAmongTheMissing() {
    assertThat(whyItFails(losingAHost(Protocol.V2), Bytes.fromHex("3f")))
        .contains("not those of any one report");
  }

  @Test
  void theAuditHoldsTheDeadlineToItsLeast() {
    Simulation run = losingAHost(Protocol.V2);
    List<Envelope> records = run.transcript(Simulation.FIRST_RUN);

    assertThat(Transcripts.audit(records, run.pins()).verified())
        .contains("the missing had 4 s to answer, by the aggregator's clock");
    assertThat(Transcripts.audit(records, Pins.NONE).failure().why())
        .contains("deadline of 4 s", "allows is 10 s");
  }

  @Test
  void underProtocolOneTheAuditSaysWhatItCannotShow() {
    Simulation run = losingAHost(Protocol.V1);

    assertThat(Transcripts.audit(run.transcript(Simulation.FIRST_RUN), run.pins()).verified())
        .contains("protocol 1 cannot show that the missing had time to answer");
  }

  @Test
  void anAggregatorOtherThanThePinnedIsRefused() {
    Simulation run = new Simulation(1, CALM).play();

    assertThat(
            Transcripts.audit(
                    run.transcript(Simulation.FIRST_RUN),
                    new Pins(null, null, run.operator.publicKey(), Duration.ZERO))
                .failure()
                .why())
        .contains("aggregator", "not the pinned");
  }
}
