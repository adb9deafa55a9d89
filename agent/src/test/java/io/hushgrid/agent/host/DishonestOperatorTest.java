package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.SubsetTotal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each trick is refused by name, and stays refused when the operator goes on and after a restart.
 */
class DishonestOperatorTest {
  private static final Question FORWARDS = new ExtremePoints(ScriptedOperator.FORWARDS);
  private final ScriptedOperator operator = new ScriptedOperator();

  @Test
  void aCohortTooSmall() {
    operator.policy = AgentPolicy.DEFAULT.withLeast(4, 2);
    operator.announce().seal(operator.blocks.subList(0, 1));
    assertRefused(Reason.COHORT_TOO_SMALL, 3);
    assertThat(operator.seal(operator.blocks).question(100, FORWARDS).shares()).isEmpty();
  }

  @Test
  void membersOfItsOwnMaking() {
    Certificate own =
        new Authority(operator.operator)
            .issue(3, 3, operator.now.plusSeconds(60), operator.random)
            .get(0)
            .certificate();
    operator
        .announce()
        .seal(
            List.of(
                operator.blocks.get(0), new EnrolledBlock(own, operator.blocks.get(1).runKeys())));
    assertRefused(Reason.UNCERTIFIED, 3);
  }

  @Test
  void revokedMembers() {
    operator.announce();
    operator.revoked = Set.of(operator.blocks.get(1).certificate().block());
    assertThat(operator.restart().refusals()).hasSize(3).containsOnly("revoked");
    operator.seal(operator.blocks).restart();
    operator.revoked = Set.of();
    assertRefused(Reason.REVOKED, 6);
  }

  @Test
  void expiredCertificates() {
    operator.now = operator.now.plus(Duration.ofDays(31));
    operator.policy = AgentPolicy.forOneProcess();
    assertThat(operator.announce().refusals()).hasSize(6).containsOnly("certificate-expired");
    assertThat(operator.restart().runKeys()).isEmpty();
  }

  @Test
  void aSwappedRunKey() {
    EnrolledBlock honest = operator.announce().blocks.get(0);
    List<SignedRunKey> keys = new ArrayList<>(honest.runKeys());
    keys.set(
        0, new SignedRunKey(RunKey.generate(operator.random).publicKey(), keys.get(0).signature()));
    operator.seal(List.of(new EnrolledBlock(honest.certificate(), keys), operator.blocks.get(1)));
    assertRefused(Reason.FALSE_RUN_KEY, 6);
    assertThat(operator.seal(operator.blocks).question(100, FORWARDS).shares()).isEmpty();
  }

  @Test
  void anEnrolmentFromAnotherRun() {
    EnrolledBlock earlier = operator.announce().blocks.get(0);
    operator.announce().seal(List.of(earlier, operator.blocks.get(1)));
    assertThat(operator.refusals()).hasSize(6).containsOnly("false-run-key");
    assertThat(operator.question(1, FORWARDS).restart().shares()).isEmpty();
    assertThat(operator.refusals()).hasSize(6).containsOnly("false-run-key");
  }

  @Test
  void aCohortThatListsAgentsWhoHoldNoKey() {
    operator.open().vault = new MemoryVault();
    operator.restart();
    assertRefused(Reason.FALSE_RUN_KEY, 6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBlockLessOneVictim(boolean inANewRun) {
    operator.open().question(1, FORWARDS);
    if (inANewRun) {
      operator.say(operator.outcome(null));
      operator.announce();
    }
    EnrolledBlock whole = operator.blocks.get(0);
    operator.seal(
        List.of(
            new EnrolledBlock(whole.certificate(), whole.runKeys().subList(0, 2)),
            operator.blocks.get(1)));
    assertRefused(Reason.BLOCK_INCOMPLETE, 6);
  }

  @Test
  void aCertificateLessOneVictim() {
    EnrolledBlock whole = operator.announce().blocks.get(0);
    Certificate real = whole.certificate();
    Certificate cut =
        new Certificate(
            real.block(), real.members().subList(0, 2), real.expiresAt(), real.signature());
    operator.seal(
        List.of(new EnrolledBlock(cut, whole.runKeys().subList(0, 2)), operator.blocks.get(1)));
    assertRefused(Reason.UNCERTIFIED, 5);
  }

  @Test
  void tooFewNeighbours() {
    operator.policy = AgentPolicy.DEFAULT.withLeast(2, 4);
    operator.neighbours = Neighbours.fixed(2);
    operator.open();
    assertRefused(Reason.TOO_FEW_NEIGHBOURS, 6);
  }

  @Test
  void twoQueriesUnderOneRoundNumber() {
    operator
        .open()
        .question(1, FORWARDS)
        .question(1, new ExtremePoints(ScriptedOperator.BACKWARDS));
    assertRefused(Reason.ROUND_REUSED, 6);
  }

  @Test
  void aRoundRewrittenWhileTheAgentsWereDown() {
    operator.open().question(1, FORWARDS).topic.remove(2);
    operator.restart().question(1, new ExtremePoints(ScriptedOperator.BACKWARDS));
    assertRefused(Reason.ROUND_REUSED, 6);
  }

  @Test
  void anEarlierRoundAskedAgainGetsNoAnswer() {
    operator.open().question(1, FORWARDS).question(2, FORWARDS).topic.subList(2, 4).clear();
    assertThat(operator.restart().question(1, new ExtremePoints(ScriptedOperator.BACKWARDS)).sent)
        .isEmpty();
  }

  @Test
  void aQueryOutOfBounds() {
    operator.open().question(1, new ExtremePoints(Bytes.fromHex("0000000001000200")));
    assertRefused(Reason.QUERY_OUT_OF_BOUNDS, 6);
  }

  @Test
  void aQuestionOfAnotherMethod() {
    operator.open().question(1, new SubsetTotal(new int[] {0}));
    assertRefused(Reason.METHOD_NOT_ALLOWED, 6);
  }

  @Test
  void aMethodThatWasNotAllowed() {
    operator.method = Method.APM;
    operator.announce();
    operator.policy = AgentPolicy.forOneProcess();
    assertRefused(Reason.METHOD_NOT_ALLOWED, 6);
  }

  @Test
  void aHorizonFarFromTheClock() {
    operator.now = operator.now.plus(Duration.ofDays(3));
    operator.announce();
    assertRefused(Reason.HORIZON_TOO_FAR, 6);
  }

  @Test
  void aRunThatWouldKeepItsKeysForAYear() {
    operator.lifetime = Duration.ofDays(365);
    operator.announce();
    assertRefused(Reason.HORIZON_TOO_FAR, 6);
  }

  @Test
  void endlessRounds() {
    operator.policy = AgentPolicy.DEFAULT.withDailyBudget(9, 3);
    operator
        .open()
        .question(1, FORWARDS)
        .question(2, FORWARDS)
        .restart()
        .restart()
        .say(operator.outcome(null));
    assertThat(operator.open().question(1, FORWARDS).restart().shares()).hasSize(6);
    operator.question(2, FORWARDS);
    assertRefused(Reason.TOO_MANY_QUESTIONS, 6);
    operator.now = operator.now.plus(Duration.ofHours(25));
    assertThat(operator.open().question(1, FORWARDS).shares()).hasSize(6);
  }

  @Test
  void endlessRuns() {
    operator.policy = AgentPolicy.DEFAULT.withDailyBudget(2, 100);
    operator.announce().say(operator.outcome(null));
    operator.announce().say(operator.outcome(null));
    operator.restart().announce();
    assertRefused(Reason.TOO_MANY_RUNS, 6);
    operator.now = operator.now.plus(Duration.ofDays(1));
    assertThat(operator.announce().runKeys()).hasSize(6);
  }

  @Test
  void tooManyRunsAtOnce() {
    for (int run = 0; run < RunLedger.MAX_OPEN_RUNS; run++) {
      assertThat(operator.announce().runKeys()).hasSize(6);
    }
    operator.announce();
    assertRefused(Reason.TOO_MANY_RUNS, 6);
  }

  @Test
  void endlessCohorts() {
    operator.announce();
    for (int round = 1; round <= AgentPolicy.DEFAULT.budget().cohortsPerRun(); round++) {
      assertThat(operator.seal(operator.blocks).question(round, FORWARDS).shares()).hasSize(6);
    }
    operator.restart().seal(operator.blocks).question(50, FORWARDS);
    assertRefused(Reason.TOO_MANY_RUNS, 6);
  }

  @Test
  void aSettlementThatIsNotAMix() {
    Bytes settlement =
        operator
            .open()
            .settle(new OrderingMix(ScriptedOperator.FORWARDS, new long[] {Mix.WHOLE_WEIGHT - 1}));
    assertRefused(Reason.NOT_A_MIX, 6);
    operator.question(100, new Confirmation(settlement, false)).say(operator.outcome(settlement));
    assertThat(operator.adopted).isEmpty();
  }

  private void assertRefused(Reason reason, int agents) {
    assertThat(operator.refusals()).hasSize(agents).containsOnly(reason.label());
    assertThat(operator.shares()).isEmpty();
    assertThat(operator.question(99, FORWARDS).sent).isEmpty();
    assertThat(operator.restart().refusals()).hasSize(agents).containsOnly(reason.label());
    assertThat(operator.shares()).isEmpty();
  }
}
