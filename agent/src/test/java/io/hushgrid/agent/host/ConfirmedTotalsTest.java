package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.SignedRunKey;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The totals that members add to a survey show whole blocks and pools, and nothing finer. */
class ConfirmedTotalsTest {
  private final ScriptedGroup group = new ScriptedGroup();

  private void plan(Bytes ordering) {
    group.seal(group.announce());
    group.adopt(group.settle(ordering));
  }

  private double[] surveyed() {
    group.seal(group.announce());
    group.ask(ScriptedGroup.SURVEY);
    return group.totalKw(-3);
  }

  private GroupAnswers.Adopted adopted(Bytes confirmation) {
    return new GroupAnswers.Adopted(
        group.members.get(0), List.of(), new double[] {1, 2, 3}, confirmation);
  }

  @Test
  void aSurveyAfterARestartHasTheLastTotalsOnTheNewHorizon() {
    group.withGateways(2).withPool("a", 12, new Ceilings(100, 100));
    assertThat(surveyed()).containsExactly(0, 0, 0);
    plan(ScriptedOperator.FORWARDS);
    plan(ScriptedOperator.BACKWARDS);
    group.horizon =
        new Horizon(group.now.plusSeconds(3600), Duration.ofHours(1), 3, ZoneOffset.UTC);

    assertThat(surveyed()).containsExactly(12 + 1, 20 + 3, 0);
  }

  @Test
  void aHouseholdThatHasLeftAPoolStaysInItsTotal() {
    group.withPool("a", 12, new Ceilings(100, 100));
    plan(ScriptedOperator.FORWARDS);
    group.pools.put("a", group.pools.get("a").subList(0, 11));

    assertThat(surveyed()).containsExactly(20, 12, 4);
  }

  /** Leaves the first gateway with a later plan than its block-mate. */
  private void adoptAlone() {
    group.withGateways(4);
    plan(ScriptedOperator.FORWARDS);
    group.seal(group.announce());
    Bytes settlement = group.settle(ScriptedOperator.BACKWARDS);
    group.restart(group.members.subList(0, 1));
    group.adopt(settlement);
  }

  @Test
  void aBlockInWhichOneAloneAdoptedAPlanAddsNothing() {
    adoptAlone();

    assertThat(group.adoptedKw.get("home/0")).containsExactly(0, 0, 1);
    assertThat(surveyed()).as("the other block's 5 and 1 kWh").containsExactly(3, 2, 1);
  }

  @Test
  void anOperatorCannotSayThatBlockMatesFollowTheSamePlans() {
    adoptAlone();
    EnrolledBlock real = group.announce().get(0);
    Bytes following = real.runKeys().get(0).following();

    group.seal(
        List.of(
            new EnrolledBlock(
                real.certificate(),
                real.runKeys().stream()
                    .map(key -> new SignedRunKey(key.key(), key.signature(), 0, following))
                    .toList())));

    assertThat(group.refusals()).containsExactly("false-run-key", "false-run-key");
  }

  @Test
  void aBlockThatIsFormedAnewAddsNothing() {
    group.withGateways(3);
    plan(ScriptedOperator.FORWARDS);
    group.members.remove(2);
    Certificate reformed =
        group
            .authority
            .deal(
                group.members.stream().map(HostedMember::key).toList(),
                2,
                group.expiry,
                group.random)
            .get(0);
    group.members.replaceAll(
        member ->
            new HostedMember(member.id(), new Credentials(member.credentials().key(), reformed)));

    assertThat(surveyed()).containsExactly(0, 0, 0);
    assertThat(group.runKeys.values())
        .extracting(SignedRunKey::following)
        .containsOnly(Bytes.EMPTY);
  }

  /** Two forks of one run have one announcement, and different confirming queries. */
  @Test
  void aPlanIsNamedByTheQueryThatConfirmedIt() {
    group.withGateways(2).seal(group.announce());
    Bytes settlement = group.settle(ScriptedOperator.FORWARDS);
    Bytes query = group.shares().get(0).query();
    group.adopt(settlement);
    group.announce();

    assertThat(group.runKeys.values())
        .extracting(SignedRunKey::following)
        .containsOnly(Hash.of("hushgrid/following/v3").add(query).finish());
  }

  /** The name is the vector {@code following} of docs/protocol.md. */
  @Test
  void storingAPlanTwiceChangesNothing() {
    group.withGateways(2).announce();
    ConfirmedTotals totals = new ConfirmedTotals(new MemoryVault(), () -> group.now);
    for (int times = 0; times < 2; times++) {
      totals.adopted(group.run.announcement(), List.of(adopted(Bytes.fromHex("07".repeat(32)))));
    }

    ConfirmedTotals.Standing standing = totals.of(group.members.get(0), group.horizon);
    assertThat(standing.following().hex())
        .isEqualTo("ee4224d430b6f1898a676f30afcfe47567258a4dda2e7e834376a920c2e4642d");
    assertThat(standing.kw()).containsExactly(1, 2, 3);
  }

  @Test
  void aPlanThatCanNoLongerBeMeteredIsForgottenAtTheNextWrite() {
    group.withGateways(2).announce();
    Vault vault = new MemoryVault();
    Instant later = group.horizon.end().plus(DeviceSource.METERED_FOR);

    new ConfirmedTotals(vault, () -> later)
        .adopted(group.run.announcement(), List.of(adopted(Bytes.EMPTY)));

    assertThat(new ConfirmedTotals(vault, () -> later).of(group.members.get(0), group.horizon).kw())
        .isEmpty();
  }
}
