package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.Sum;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which refusals and accusations are cause for a block to leave its cohort. */
class DepartureCauseTest {
  private static final Scenario CALM = Scenario.calm(Method.CHAIN, 6);
  private static final String NO_CAUSE = "none of it was reported missing";
  private static final int LAST_ROUND = 2;

  private Simulation world;
  private Invariants.RunRecord run;

  private void begin(Simulation begun, int round) {
    world = begun;
    world.announce(Simulation.FIRST_RUN, world.scenario.grid(), world.scenario.terms());
    run = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> run.round == round);
  }

  private Credentials member(int group, int place) {
    Bytes key = run.truth.cohorts.get(group).member(place).key();
    return world.credentials.stream()
        .filter(agent -> agent.key().publicKey().equals(key))
        .findFirst()
        .orElseThrow();
  }

  private Credentials silence(int group, int place) {
    Credentials agent = member(group, place);
    world.faults.silenced.add(agent.key().publicKey());
    return agent;
  }

  private Envelope refusal(Credentials agent, Reason reason, int round) {
    Certificate block = agent.certificate();
    return Envelope.sign(
        Topic.ENROLMENTS,
        run.run.protocol(),
        new EnrolmentRecord(
            Simulation.FIRST_RUN,
            run.run.digest(),
            block,
            new Refusal(reason.label(), round),
            block.group()),
        agent.key());
  }

  private List<Envelope> finish() {
    world.until(() -> run.outcome != null);
    return world.transcript(Simulation.FIRST_RUN);
  }

  /** The run as it would stand had the operator dropped its blocks with no report. */
  private List<Envelope> finishUnreported() {
    return new ArrayList<>(
        finish().stream()
            .filter(
                record ->
                    !(record.peek(record.topic()) instanceof Sum sum
                        && sum.tally() instanceof Missing))
            .toList());
  }

  private static int indexOfQuery(List<Envelope> records, int round) {
    return IntStream.range(0, records.size())
        .filter(
            at ->
                records.get(at).isRoundRecord()
                    && records.get(at).peekRoundRecord().event() instanceof Query query
                    && query.round() == round)
        .findFirst()
        .orElseThrow();
  }

  private AuditReport.Failure failure(List<Envelope> records) {
    return Transcripts.audit(records, world.pins()).failure();
  }

  @ParameterizedTest
  @CsvSource({
    "1, TOO_MANY_QUESTIONS, 2, true",
    "1, TOO_MANY_QUESTIONS, 3, false",
    "2, TOO_MANY_QUESTIONS, 2, true",
    "2, TOO_MANY_QUESTIONS, 3, false",
    "2, REVOKED, 2, true",
    "2, COHORT_TOO_SMALL, 1, true",
    // The next cohort is sealed before the next round, so a refusal of it names round 2 too.
    "2, COHORT_TOO_SMALL, 2, false",
    "2, TOO_FEW_NEIGHBOURS, 2, false"
  })
  void aRefusalCountsOnlyIfItIsOfSomethingSaidBeforeTheBlockLeft(
      int protocol, Reason reason, int round, boolean counts) {
    begin(new Simulation(1, CALM.under(Protocol.of(protocol))), LAST_ROUND);
    Credentials leaver = silence(0, 0);
    List<Envelope> records = finishUnreported();
    records.add(indexOfQuery(records, LAST_ROUND + 1) + 1, refusal(leaver, reason, round));

    if (counts) {
      assertThat(failure(records)).isNull();
    } else {
      assertThat(failure(records))
          .extracting(AuditReport.Failure::why)
          .asString()
          .contains(NO_CAUSE);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, true", "2, false"})
  void aBlockThatRefusesACohortInWhichItNeverAnsweredNeedsNoLeastDeadline(
      int round, boolean holds) {
    begin(new Simulation(1, CALM), round);
    world.commit(refusal(silence(0, 0), Reason.COHORT_TOO_SMALL, round), 0);
    List<Envelope> records = finish();

    assertThat(run.outcome.turnout().agentsLeftOut()).isEqualTo(2);
    assertThat(failure(records)).isNull();
    assertThat(Transcripts.audit(records, Pins.NONE).holds()).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource({"TOO_MANY_QUESTIONS, 99, 2", "COHORT_TOO_SMALL, 2, 2", "TOO_MANY_QUESTIONS, 2, 4"})
  void aMemberThatAnswersAndRefusesCannotMakeAnHonestOperatorFail(
      Reason reason, int round, int leftOut) {
    begin(new Simulation(1, CALM), LAST_ROUND);
    silence(0, 0);
    world.commit(refusal(member(0, 2), reason, round), 0);

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().agentsLeftOut()).isEqualTo(leftOut);
  }

  @Test
  void ofAMembersRefusalsTheOneOfTheEarliestRoundCounts() {
    begin(new Simulation(1, CALM), LAST_ROUND);
    silence(0, 0);
    world.commit(refusal(member(0, 2), Reason.TOO_MANY_QUESTIONS, 99), 0);
    world.commit(refusal(member(0, 2), Reason.TOO_MANY_QUESTIONS, LAST_ROUND), 0);

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().agentsLeftOut()).isEqualTo(4);
  }

  @Test
  void agentsThatHaveLeftACohortDoNotRefuseTheNext() {
    Scenario groups = GroupScenarios.calm(false);
    Simulation oneHost = new Simulation(1, groups.with(groups.policy().withLeast(4, 2)));
    List<HostedMember> agents =
        IntStream.range(0, groups.fleet().size())
            .mapToObj(n -> new HostedMember(groups.fleet().get(n).id(), oneHost.credentials.get(n)))
            .toList();
    oneHost.nodes.subList(0, oneHost.hosts.size()).clear();
    oneHost.nodes.add(
        new SimulatedProcess(
            oneHost,
            new Host(oneHost, agents),
            Logs.of(Topic.ROUNDS),
            Logs.of(Topic.ROUNDS, Topic.GROUPS),
            false));
    begin(oneHost, LAST_ROUND);
    silence(0, 0);
    List<Bytes> stayers = member(0, 2).certificate().members();

    assertThat(failure(finish())).isNull();
    assertThat(run.refusals).containsOnlyKeys(stayers).containsValue("cohort-too-small");
    assertThat(run.outcome.turnout().groupsLeftOut()).containsExactly(new GroupLeftOut(0, false));
  }

  /** {@code -Dsimulation.seeds=N} plays more. */
  @Test
  void anHonestRunHoldsThroughFaultsAndRealRefusals() {
    Set<String> reasons = new TreeSet<>();
    for (int seed = 0; seed < Integer.getInteger("simulation.seeds", 12); seed++) {
      Random random = new Random(seed);
      AgentPolicy strict =
          CALM.policy()
              .withLeast(random.nextInt(2, 7), 2)
              .withDailyBudget(1, random.nextInt(5, 80));
      world =
          new Simulation(
                  seed,
                  new Scenario(
                      GroupScenarios.grid(9, random),
                      GroupScenarios.fleet(16, true, 4, random),
                      CALM.terms(),
                      strict,
                      24,
                      Scenario.Lie.NONE,
                      false,
                      6))
              .play();
      reasons.addAll(world.invariants.seenRun(Simulation.FIRST_RUN).refusals.values());

      assertThat(failure(world.transcript(Simulation.FIRST_RUN))).as("seed " + seed).isNull();
    }
    assertThat(reasons).contains("cohort-too-small", "too-many-questions");
  }

  @Test
  void aGroupThatRefusesAfterItsEighthSealingMayBeLeftOut() {
    Random random = new Random(2);
    begin(
        new Simulation(
            1,
            new Scenario(
                GroupScenarios.grid(20, random),
                GroupScenarios.fleet(20, true, 4, random),
                CALM.terms(),
                CALM.policy(),
                0,
                Scenario.Lie.NONE,
                false,
                16)),
        1);
    int group = world.credentials.get(19).certificate().group();
    for (int seals = 2; seals <= 8; seals++) {
      int next = seals;
      silence(group, 0);
      world.until(() -> run.seals == next);
    }
    world.commit(refusal(silence(group, 0), Reason.TOO_MANY_RUNS, run.round), 0);

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().groupsLeftOut())
        .containsExactly(new GroupLeftOut(group, false));
  }

  /** The block leaves after round 3. The accusation is of round 1, and comes early or late. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void anAccusationWithoutItsTwoSharesIsNoCause(int beforeRound) {
    begin(new Simulation(1, GroupScenarios.calm(false)), 3);
    silence(0, 0);
    List<Envelope> records = finishUnreported();
    Bytes query = records.get(indexOfQuery(records, 1)).digest();
    records.add(
        indexOfQuery(records, beforeRound),
        Envelope.sign(
            Topic.SUMS,
            run.run.protocol(),
            new Sum(Simulation.FIRST_RUN, 1, query, new Conflict(0), 0),
            world.aggregator));

    assertThat(failure(records)).extracting(AuditReport.Failure::why).asString().contains(NO_CAUSE);
  }
}
