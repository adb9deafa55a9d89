package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.Pins;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import java.util.List;

/** What a simulation left on its topics, for tests that put it on a real broker. */
public final class PlayedTopics {
  /** The ids of its runs. */
  public static final List<String> RUNS = List.of(Simulation.FIRST_RUN, Simulation.SECOND_RUN);

  /** The partitions of its shares topic. */
  public static final int PARTITIONS = Logs.SHARE_PARTITIONS;

  private final Simulation world;

  /** Plays two runs, the first through faults. */
  public PlayedTopics() {
    Scenario calm = Scenario.calm(Method.CHAIN, 6);
    world =
        new Simulation(
                4,
                new Scenario(
                    calm.grid(), calm.fleet(), calm.terms(), calm.policy(), 12, calm.lie(), true))
            .play();
    assertThat(RUNS)
        .allSatisfy(
            run -> assertThat(world.invariants.outcome(run).orElseThrow().reason()).isNull());
  }

  /** The keys of its parties. */
  public Pins pins() {
    return world.pins();
  }

  /** Sends every record that Kafka would take, junk and repeats included. */
  public void copyTo(Outbox outbox) {
    for (Logs.Log log : Logs.of(Topic.OF_A_RUN.toArray(Topic<?>[]::new))) {
      world.logs.read(log).stream()
          .filter(record -> record.body().length() <= Envelope.MAX_BODY_BYTES)
          .forEach(record -> outbox.send(record, "", log.partition()));
    }
  }
}
