package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.EnrolledBatch.Enrolled;
import io.hushgrid.agent.household.Households;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Six members that each answer for three households, on the way that every query takes. */
class SeveralHouseholdsTest {
  private final ScriptedOperator operator = new ScriptedOperator();
  private RunState run;
  private GroupAnswers group;

  @Test
  void aMemberSendsOneShareForAllItsHouseholdsAndEachGetsItsOwnSchedule() {
    enrol();
    say(operator.query(1, new ExtremePoints(ScriptedOperator.FORWARDS)));
    assertThat(operator.sent)
        .extracting(Envelope::signer)
        .containsExactlyInAnyOrderElementsOf(
            operator.agents.stream().map(HostedMember::key).toList());
    assertThat(operator.total())
        .as("1, 3 and 5 kWh at up to 2 kW, six times")
        .containsExactly(6 * (1 + 2 + 2), 6 * (1 + 2), 6);

    OrderingMix late = new OrderingMix(ScriptedOperator.BACKWARDS, new long[] {Mix.WHOLE_WEIGHT});
    Bytes settlement = say(new Settlement(ScriptedOperator.PLAN, late, Status.OPTIMAL));
    say(operator.query(2, new Confirmation(settlement, false)));
    assertThat(operator.total()).containsExactly(6, 6 * (1 + 2), 6 * (1 + 2 + 2));

    say(operator.outcome(settlement));
    Map<String, double[]> kw =
        group.adopted().stream()
            .flatMap(member -> member.schedules().stream())
            .collect(Collectors.toMap(AgentSchedule::agentId, own -> own.totalKw(3)));
    assertThat(kw).hasSize(18);
    assertThat(kw.get("home-0/1")).containsExactly(0, 0, 1);
    assertThat(kw.get("home-0/3")).containsExactly(0, 1, 2);
    assertThat(kw.get("home-0/5")).containsExactly(1, 2, 2);
  }

  @Test
  void householdsDivideTheShiftThatIsMeantForTheNumberThatTheOperatorKnows() {
    operator.policy = AgentPolicy.forOneProcess();
    operator.method = Method.APM;
    enrol();
    Projection step = new Projection(new double[] {0.125, 0, -0.125}, 0.1);
    say(operator.query(1, step));
    say(operator.query(2, step));

    assertThat(operator.total())
        .containsExactly(new double[] {18 + 6 * 0.25, 18, 18 - 6 * 0.25}, within(1e-6));
  }

  /** The host enrols the members, and then their batch is given other households. */
  private void enrol() {
    operator.open();
    Map<Bytes, HostedMember> agents =
        operator.agents.stream().collect(Collectors.toMap(HostedMember::key, agent -> agent));
    Trust trust = new Trust(operator.authority.publicKey(), Set.of(), Instant.MAX);
    HostContext context =
        new HostContext(
            agents,
            trust,
            operator.policy,
            operator.devices,
            operator.vault,
            new ConfirmedTotals(operator.vault, () -> operator.now),
            operator,
            () -> operator.now,
            operator.random,
            new Workers());
    RunLedger ledger = new RunLedger(context);
    run = RunState.announcedBy(operator.topic.get(0).peek(Topic.ROUNDS), operator.topic.get(0));
    group = new GroupAnswers(new GroupLog(run, 0, operator.agents, 1, ledger), context, ledger);
    List<Enrolled> members =
        EnrolledBatch.load(context, run, 0).orElseThrow().members.stream()
            .map(
                one ->
                    new Enrolled(
                        one.hosted(),
                        one.index(),
                        one.member(),
                        one.frozen(),
                        householdsOf(one.hosted())))
            .toList();
    group.batches.add(new EnrolledBatch(context, "several", members, members.size()));
    operator.topic.stream().skip(1).forEach(this::follow);
  }

  private static List<Households.Frozen> householdsOf(HostedMember agent) {
    return Stream.of(1, 3, 5)
        .map(
            kwh -> {
              Device load = new Flexible("load", new double[3], new double[] {2, 2, 2}, kwh);
              return new Households.Frozen(
                  new Household(agent.id() + "/" + kwh, List.of(load)), true);
            })
        .toList();
  }

  private Bytes say(RoundEvent event) {
    Envelope record = operator.next(event);
    operator.topic.add(record);
    follow(record);
    operator.sent.clear();
    group.act((share, key, partition) -> operator.sent.add(share));
    return record.digest();
  }

  private void follow(Envelope envelope) {
    RoundRecord record = envelope.peek(Topic.ROUNDS);
    run.append(record, envelope);
    group.log.follow(record.event());
  }
}
