package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Projection;
import org.junit.jupiter.api.Test;

/** Runs that agents refuse, or stop following, before they cost anything. */
class AdmissionTest {
  private final Stage stage = new Stage();

  @Test
  void anAgentCanRefuseProtocolOne() {
    stage.policy = AgentPolicy.DEFAULT.withLeastProtocol(2);

    assertThat(stage.announce().refusals()).hasSize(6).containsOnly("protocol-not-allowed");
  }

  @Test
  void anAgentThatRequiresAFreshListRefusesOnceItHasExpired() {
    stage.revocationsExpireAt = stage.now.plusSeconds(1);
    assertThat(stage.announce().runKeys()).hasSize(6);

    stage.now = stage.revocationsExpireAt;
    assertThat(stage.announce().refusals()).hasSize(6).containsOnly("revocations-stale");
  }

  @Test
  void projectionsThatNobodyWaitedForAreNotKept() {
    stage.method = Method.APM;
    stage.policy = AgentPolicy.forOneProcess();
    stage.open();
    for (int round = 1; round <= 20; round++) {
      Envelope query =
          stage.next(stage.query(round, new Projection(new double[Stage.PERIODS], 0.1)));
      stage.topic.add(query);
      stage.host().observe(query);
    }

    assertThat(stage.act().refusals()).hasSize(6).containsOnly("too-many-questions");
  }
}
