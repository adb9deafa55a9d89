package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.query.Questions;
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
  private static final Question FORWARDS = new ExtremePoints(Stage.FORWARDS);
  private final Stage stage = new Stage();

  @Test
  void aCohortTooSmall() {
    stage.policy = AgentPolicy.DEFAULT.withLeast(4, 2);
    stage.announce().seal(stage.blocks.subList(0, 1));
    assertRefused(Reason.COHORT_TOO_SMALL, 3);
    assertThat(stage.seal(stage.blocks).ask(100, FORWARDS).shares()).isEmpty();
  }

  @Test
  void membersOfItsOwnMaking() {
    Certificate own =
        new Authority(stage.operator)
            .issue(3, 3, stage.now.plusSeconds(60), stage.random)
            .get(0)
            .certificate();
    stage
        .announce()
        .seal(List.of(stage.blocks.get(0), new EnrolledBlock(own, stage.blocks.get(1).runKeys())));
    assertRefused(Reason.UNCERTIFIED, 3);
  }

  @Test
  void revokedMembers() {
    stage.announce();
    stage.revoked = Set.of(stage.blocks.get(1).certificate().block());
    assertThat(stage.restart().refusals()).hasSize(3).containsOnly("revoked");
    stage.seal(stage.blocks).restart();
    stage.revoked = Set.of();
    assertRefused(Reason.REVOKED, 6);
  }

  @Test
  void expiredCertificates() {
    stage.now = stage.now.plus(Duration.ofDays(31));
    stage.policy = AgentPolicy.forOneProcess();
    assertThat(stage.announce().refusals()).hasSize(6).containsOnly("certificate-expired");
    assertThat(stage.restart().runKeys()).isEmpty();
  }

  @Test
  void aSwappedRunKey() {
    EnrolledBlock honest = stage.announce().blocks.get(0);
    List<SignedRunKey> keys = new ArrayList<>(honest.runKeys());
    keys.set(
        0, new SignedRunKey(RunKey.generate(stage.random).publicKey(), keys.get(0).signature()));
    stage.seal(List.of(new EnrolledBlock(honest.certificate(), keys), stage.blocks.get(1)));
    assertRefused(Reason.FALSE_RUN_KEY, 6);
    assertThat(stage.seal(stage.blocks).ask(100, FORWARDS).shares()).isEmpty();
  }

  @Test
  void anEnrolmentFromAnotherRun() {
    EnrolledBlock earlier = stage.announce().blocks.get(0);
    stage.announce().seal(List.of(earlier, stage.blocks.get(1)));
    assertThat(stage.refusals()).hasSize(6).containsOnly("false-run-key");
    assertThat(stage.ask(1, FORWARDS).restart().shares()).isEmpty();
    assertThat(stage.refusals()).hasSize(6).containsOnly("false-run-key");
  }

  @Test
  void aCohortThatListsAgentsWhoHoldNoKey() {
    stage.open().vault = new MemoryVault();
    stage.restart();
    assertRefused(Reason.FALSE_RUN_KEY, 6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBlockLessOneVictim(boolean inANewRun) {
    stage.open().ask(1, FORWARDS);
    if (inANewRun) {
      stage.say(stage.outcome(null));
      stage.announce();
    }
    EnrolledBlock whole = stage.blocks.get(0);
    stage.seal(
        List.of(
            new EnrolledBlock(whole.certificate(), whole.runKeys().subList(0, 2)),
            stage.blocks.get(1)));
    assertRefused(Reason.BLOCK_INCOMPLETE, 6);
  }

  @Test
  void aCertificateLessOneVictim() {
    EnrolledBlock whole = stage.announce().blocks.get(0);
    Certificate real = whole.certificate();
    Certificate cut =
        new Certificate(
            real.block(), real.members().subList(0, 2), real.expiresAt(), real.signature());
    stage.seal(List.of(new EnrolledBlock(cut, whole.runKeys().subList(0, 2)), stage.blocks.get(1)));
    assertRefused(Reason.UNCERTIFIED, 5);
  }

  @Test
  void tooFewNeighbours() {
    stage.policy = AgentPolicy.DEFAULT.withLeast(2, 4);
    stage.neighbours = Neighbours.fixed(2);
    stage.open();
    assertRefused(Reason.TOO_FEW_NEIGHBOURS, 6);
  }

  @Test
  void twoQueriesUnderOneRoundNumber() {
    stage.open().ask(1, FORWARDS).ask(1, new ExtremePoints(Stage.BACKWARDS));
    assertRefused(Reason.ROUND_REUSED, 6);
  }

  @Test
  void aRoundRewrittenWhileTheAgentsWereDown() {
    stage.open().ask(1, FORWARDS).topic.remove(2);
    stage.restart().ask(1, new ExtremePoints(Stage.BACKWARDS));
    assertRefused(Reason.ROUND_REUSED, 6);
  }

  @Test
  void anEarlierRoundAskedAgainGetsNoAnswer() {
    stage.open().ask(1, FORWARDS).ask(2, FORWARDS).topic.subList(2, 4).clear();
    assertThat(stage.restart().ask(1, new ExtremePoints(Stage.BACKWARDS)).sent).isEmpty();
  }

  @Test
  void aQueryOutOfBounds() {
    stage.open().ask(1, new ExtremePoints(Bytes.fromHex("0000000001000200")));
    assertRefused(Reason.QUERY_OUT_OF_BOUNDS, 6);
  }

  @Test
  void aQuestionOfAnotherMethod() {
    stage.open().ask(1, new SubsetTotal(new int[] {0}));
    assertRefused(Reason.METHOD_NOT_ALLOWED, 6);
  }

  @Test
  void aMethodThatWasNotAllowed() {
    stage.method = Method.APM;
    stage.announce();
    stage.policy = AgentPolicy.forOneProcess();
    assertRefused(Reason.METHOD_NOT_ALLOWED, 6);
  }

  @Test
  void aHorizonFarFromTheClock() {
    stage.now = stage.now.plus(Duration.ofDays(3));
    stage.announce();
    assertRefused(Reason.HORIZON_TOO_FAR, 6);
  }

  @Test
  void aRunThatWouldKeepItsKeysForAYear() {
    stage.lifetime = Duration.ofDays(365);
    stage.announce();
    assertRefused(Reason.HORIZON_TOO_FAR, 6);
  }

  @Test
  void endlessRounds() {
    stage.policy = AgentPolicy.DEFAULT.withDailyBudget(9, 3);
    stage.open().ask(1, FORWARDS).ask(2, FORWARDS).restart().restart().say(stage.outcome(null));
    assertThat(stage.open().ask(1, FORWARDS).restart().shares()).hasSize(6);
    stage.ask(2, FORWARDS);
    assertRefused(Reason.TOO_MANY_QUESTIONS, 6);
    stage.now = stage.now.plus(Duration.ofHours(25));
    assertThat(stage.open().ask(1, FORWARDS).shares()).hasSize(6);
  }

  @Test
  void endlessRuns() {
    stage.policy = AgentPolicy.DEFAULT.withDailyBudget(2, 100);
    stage.announce().say(stage.outcome(null));
    stage.announce().say(stage.outcome(null));
    stage.restart().announce();
    assertRefused(Reason.TOO_MANY_RUNS, 6);
    stage.now = stage.now.plus(Duration.ofDays(1));
    assertThat(stage.announce().runKeys()).hasSize(6);
  }

  @Test
  void tooManyRunsAtOnce() {
    for (int run = 0; run < Ledger.MAX_OPEN_RUNS; run++) {
      assertThat(stage.announce().runKeys()).hasSize(6);
    }
    stage.announce();
    assertRefused(Reason.TOO_MANY_RUNS, 6);
  }

  @Test
  void endlessCohorts() {
    stage.announce();
    for (int round = 1; round <= AgentPolicy.DEFAULT.cohortsPerRun(); round++) {
      assertThat(stage.seal(stage.blocks).ask(round, FORWARDS).shares()).hasSize(6);
    }
    stage.restart().seal(stage.blocks).ask(50, FORWARDS);
    assertRefused(Reason.TOO_MANY_RUNS, 6);
  }

  @Test
  void aSettlementThatIsNotAMix() {
    Bytes settlement =
        stage
            .open()
            .settle(new OrderingMix(Stage.FORWARDS, new long[] {Questions.WHOLE_WEIGHT - 1}));
    assertRefused(Reason.NOT_A_MIX, 6);
    stage.ask(100, new Confirmation(settlement)).say(stage.outcome(settlement));
    assertThat(stage.adopted).isEmpty();
  }

  private void assertRefused(Reason reason, int agents) {
    assertThat(stage.refusals()).hasSize(agents).containsOnly(reason.label());
    assertThat(stage.shares()).isEmpty();
    assertThat(stage.ask(99, FORWARDS).sent).isEmpty();
    assertThat(stage.restart().refusals()).hasSize(agents).containsOnly(reason.label());
    assertThat(stage.shares()).isEmpty();
  }
}
