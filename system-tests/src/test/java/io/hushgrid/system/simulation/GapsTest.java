package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.transcript.Gaps;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Whatever retention takes from an honest run, its audit holds or the loss is found. */
class GapsTest {
  private static Set<Topic<?>> gapsIn(List<Envelope> records) {
    Gaps gaps = new Gaps();
    records.forEach(gaps::take);
    return gaps.topics();
  }

  /** Cuts the beginning off each partition in turn, and gives the topics where that was found. */
  private static Set<Topic<?>> shortenEachPartition(Simulation world) {
    assertThat(gapsIn(world.transcript(Simulation.FIRST_RUN))).isEmpty();
    Set<Topic<?>> found = new HashSet<>();
    for (Logs.Log log : Logs.of(Topic.OF_A_RUN.toArray(Topic<?>[]::new))) {
      List<Envelope> held = world.logs.read(log);
      List<Envelope> all = List.copyOf(held);
      for (int lost : IntStream.of(1, all.size() / 2, all.size()).distinct().toArray()) {
        held.subList(0, Math.min(lost, all.size())).clear();
        List<Envelope> left = world.transcript(Simulation.FIRST_RUN);
        if (gapsIn(left).contains(log.topic())) {
          found.add(log.topic());
        } else {
          assertThat(Transcripts.audit(left, world.pins()).failure())
              .as("%s without its first %d records", log, lost)
              .isNull();
        }
        held.clear();
        held.addAll(all);
      }
    }
    return found;
  }

  @Test
  void aLossIsFoundOnEveryTopicOfARunWithGroups() {
    assertThat(shortenEachPartition(new Simulation(1, GroupScenarios.calm(false)).play()))
        .containsExactlyInAnyOrderElementsOf(
            Topic.OF_A_RUN.stream().filter(topic -> !topic.equals(Topic.DELIVERIES)).toList());
  }

  @Test
  void aLossIsFoundInARunThatNeverHadATotal() {
    Simulation world = new Simulation(1, Scenario.calm(Method.CHAIN, 6));
    world.announce(Simulation.FIRST_RUN, world.scenario.grid(), world.scenario.terms());
    Invariants.RunRecord run = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> run.round == 1);
    world.faults.silenced.add(run.truth.cohort().member(0).key());
    world.until(() -> run.round == 2);
    world.credentials.forEach(agent -> world.faults.silenced.add(agent.key().publicKey()));
    world.until(() -> run.outcome != null);

    assertThat(shortenEachPartition(world)).contains(Topic.SUMS);
  }

  @Test
  void aLossIsFoundInARunThatFailedOnTwoShares() {
    Scenario lying =
        Scenario.calm(Method.CHAIN, 6).under(Protocol.V1).with(Scenario.Lie.EQUIVOCATION);
    Simulation world =
        LongStream.range(0, 50)
            .mapToObj(seed -> new Simulation(seed, lying).play())
            .filter(
                played ->
                    played
                        .invariants
                        .outcome(Simulation.FIRST_RUN)
                        .filter(end -> end.status() == Status.FAILED && end.effort().rounds() == 1)
                        .isPresent())
            .findFirst()
            .orElseThrow();

    assertThat(shortenEachPartition(world)).contains(Topic.SHARES);
  }
}
