package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.auditor.AuditReport;
import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** What goes wrong in one group stays there, and the audit holds the operator to its reasons. */
class GroupsTest {
  private static final Scenario CALM = GroupScenarios.calm(false);
  private static final Simulation SPOILT =
      new Simulation(1, CALM.with(Scenario.Lie.GARBAGE)).play();
  private static final Simulation WAVES = new Simulation(1, GroupScenarios.calm(true)).play();

  private static Outcome outcome(Simulation world) {
    return world.invariants.outcome(Simulation.FIRST_RUN).orElseThrow();
  }

  private static AuditReport audit(Simulation world) {
    return Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins());
  }

  private static <T> String whyItFails(Simulation world, Class<T> kind, Function<T, Object> edit) {
    AuditReport report =
        Transcripts.audit(
            Transcripts.rewrite(
                world, event -> kind.isInstance(event) ? edit.apply(kind.cast(event)) : event),
            world.pins());
    assertThat(report.failure()).as("the audit's failure").isNotNull();
    return report.failure().why();
  }

  /** Changes why groups were left out, wherever the operator says it. */
  private static Function<Object, Object> leftOutAs(boolean impossible) {
    return event -> {
      if (event instanceof Outcome ended) {
        return Transcripts.with(
            ended,
            "groupsLeftOut",
            ended.turnout().groupsLeftOut().stream()
                .map(left -> new GroupLeftOut(left.group(), impossible))
                .toList());
      }
      return event instanceof GroupClosed closed && closed.leftOut() != null
          ? new GroupClosed(new GroupLeftOut(closed.leftOut().group(), impossible))
          : event;
    };
  }

  @Test
  void garbageCostsItsGroupAndTheOutcomeNamesIt() {
    assertThat(outcome(SPOILT).status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome(SPOILT).turnout().groupsLeftOut())
        .containsExactly(new GroupLeftOut(SPOILT.credentials.get(0).certificate().group(), true));
    assertThat(outcome(SPOILT).turnout().agents()).isEqualTo(8);
    assertThat(audit(SPOILT).failure()).isNull();
  }

  @Test
  void aGroupMayNotBeCalledSilentWhenItAnswered() {
    assertThat(whyItFails(SPOILT, Object.class, leftOutAs(false))).contains("reported missing");
  }

  @Test
  void aSilentGroupMayNotBeCalledFalse() {
    Simulation world = new Simulation(1, CALM);
    world.announce(Simulation.FIRST_RUN, CALM.grid(), CALM.terms());
    Invariants.RunRecord seen = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> seen.round == 3);
    world
        .credentials
        .subList(0, 4)
        .forEach(agent -> world.faults.silenced.add(agent.key().publicKey()));
    world.until(() -> seen.outcome != null);

    assertThat(seen.outcome.turnout().groupsLeftOut())
        .extracting(GroupLeftOut::impossible)
        .containsExactly(false);
    assertThat(audit(world).failure()).isNull();
    assertThat(whyItFails(world, Object.class, leftOutAs(true))).contains("its sums are possible");
  }

  @Test
  void fiveAgentsWhoVanishCostTheirBlocksAndFewRounds() {
    Random random = new Random(2);
    Scenario town =
        new Scenario(
            GroupScenarios.grid(0, random),
            GroupScenarios.fleet(42, false, 7, random),
            CALM.terms(),
            CALM.policy(),
            0,
            Scenario.Lie.NONE,
            false,
            6);
    Simulation world = new Simulation(1, town);
    world.announce(Simulation.FIRST_RUN, town.grid(), town.terms());
    Invariants.RunRecord seen = world.invariants.seenRun(Simulation.FIRST_RUN);
    for (int group = 0; group < 5; group++) {
      int number = group;
      world.until(() -> seen.round >= 3 + 4 * number);
      world.faults.silenced.add(seen.truth.cohorts.get(group).member(0).key());
    }
    world.until(() -> seen.outcome != null);

    assertThat(seen.sealsOf.values()).containsExactly(2, 2, 2, 2, 2, 1, 1);
    assertThat(seen.outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(seen.outcome.turnout().agents()).isEqualTo(32);
    assertThat(seen.outcome.effort().rounds())
        .isLessThanOrEqualTo(outcome(new Simulation(1, town).play()).effort().rounds() + 10);
    assertThat(seen.outcome.plan().cost())
        .isCloseTo(seen.truth.cost(), within(Truth.tolerance(seen.truth.cost())));
    assertThat(audit(world).failure()).isNull();
  }

  @Test
  void theAuditChecksEveryNode() {
    assertThat(
            whyItFails(
                WAVES,
                Outcome.class,
                ended -> {
                  NodePlan node = ended.plan().nodes().get(0);
                  double[] flowKw = node.flowKw().clone();
                  flowKw[1] -= 0.5;
                  return Transcripts.with(
                      ended,
                      "plan",
                      ended.plan().with(List.of(Transcripts.with(node, "flowKw", flowKw)), 0));
                }))
        .contains("street");
  }

  @Test
  void theAuditHoldsTheNodesTopicToTheOutcome() {
    assertThat(
            whyItFails(
                WAVES, AdoptedFlows.class, flows -> Transcripts.with(flows, "nodes", List.of())))
        .contains("not the plan that the run adopted");
  }

  @Test
  void theAuditCoversWaves() {
    assertThat(outcome(WAVES).plan()).isNotNull();
    assertThat(audit(WAVES).failure()).isNull();
    assertThat(whyItFails(WAVES, Wave.class, wave -> Transcripts.with(wave, "attempt", 3)))
        .contains("three attempts");
    assertThat(whyItFails(WAVES, Wave.class, wave -> Transcripts.with(wave, "index", 1)))
        .contains("out of place");
  }

  @Test
  void aBoundIsHeldToTheCuts() {
    assertThat(
            whyItFails(
                WAVES,
                CutsAdded.class,
                added ->
                    new CutsAdded(
                        added.cuts().stream()
                            .map(cut -> Transcripts.with(cut, "bound", cut.bound() - 0.01))
                            .toList())))
        .contains("cut");
  }

  @Test
  void aBlockCannotBeMovedToAnotherGroupOrNode() {
    for (Map.Entry<String, Object> change :
        Map.<String, Object>of("node", "street", "group", 1).entrySet()) {
      assertThat(
              whyItFails(
                  WAVES,
                  CohortChunk.class,
                  chunk ->
                      Transcripts.with(
                          chunk,
                          "blocks",
                          chunk.blocks().stream()
                              .map(
                                  block ->
                                      new EnrolledBlock(
                                          Transcripts.with(
                                              block.certificate(),
                                              change.getKey(),
                                              change.getValue()),
                                          block.runKeys()))
                              .toList())))
          .containsAnyOf("certif", "authority");
    }
  }
}
