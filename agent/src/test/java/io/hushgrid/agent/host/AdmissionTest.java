package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Projection;
import org.junit.jupiter.api.Test;

/** Runs that agents refuse, or stop following, before they cost anything. */
class AdmissionTest {
  private final ScriptedOperator operator = new ScriptedOperator();

  @Test
  void anAgentCanRefuseProtocolOne() {
    AgentPolicy usual = AgentPolicy.DEFAULT;
    operator.policy =
        new AgentPolicy(
            usual.methods(),
            new AgentPolicy.Least(2, 2, Protocol.V2, 0, 10),
            usual.budget(),
            usual.horizons(),
            usual.clockReach(),
            usual.stayStep(),
            true,
            usual.metering());

    assertThat(operator.announce().refusals()).hasSize(6).containsOnly("protocol-not-allowed");
  }

  @Test
  void anAgentThatRequiresAFreshListRefusesOnceItHasExpired() {
    operator.revocationsExpireAt = operator.now.plusSeconds(1);
    assertThat(operator.announce().runKeys()).hasSize(6);

    operator.now = operator.revocationsExpireAt;
    assertThat(operator.announce().refusals()).hasSize(6).containsOnly("revocations-stale");
  }

  @Test
  void projectionsThatNobodyWaitedForAreNotKept() {
    operator.method = Method.APM;
    operator.policy = AgentPolicy.forOneProcess();
    operator.open();
    for (int round = 1; round <= 20; round++) {
      Envelope query =
          operator.next(
              operator.query(round, new Projection(new double[ScriptedOperator.PERIODS], 0.1)));
      operator.topic.add(query);
      operator.host().observe(query);
    }

    assertThat(operator.act().refusals()).hasSize(6).containsOnly("too-many-questions");
  }
}
