package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.PriceSteps;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import io.hushgrid.schemas.message.Windows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A host's answers to candidates. Its appliances draw 2 kW for one of three hours, and start in the
 * first.
 */
class HostedCandidatesTest {
  static final long WHOLE = Mix.WHOLE_WEIGHT;
  static final PricePoint EARLY = new PricePoint(new double[] {0, 1, 1}, 1e-9, 0, true);
  static final PriceMix START = new PriceMix(List.of(EARLY), new long[] {WHOLE});
  private static final Wave WAVE = new Wave(0, 0, EARLY);
  static final double[] LATE = {1, 1, 0};
  private static final int PER_SLOT = 8;
  static final int SLOTS = 3;

  private final ScriptedGroup group = new ScriptedGroup();

  private void open(int gateways, int pooled) {
    group.method = Method.NEWTON;
    group.device =
        number -> new Appliance("wash", new double[] {2}, group.now, group.horizon.end(), null);
    if (gateways > 0) {
      group.withGateways(gateways);
    }
    if (pooled > 0) {
      group.withPool("pool", pooled, new Ceilings(50, 500));
    }
    group.seal(group.announce());
  }

  private void commit(int gateways, int pooled) {
    open(gateways, pooled);
    group.say(WAVE);
  }

  static List<PriceSteps> steps(double... prices) {
    return DoubleStream.of(prices)
        .mapToObj(price -> new PriceSteps(new double[0], new double[] {price}))
        .toList();
  }

  /** Every device takes part, and the last hour is the cheapest. */
  static Candidates candidates(PriceMix start, Move... taken) {
    return new Candidates(start, null, List.of(taken), SLOTS, 0, 4, 2, 1, steps(LATE), LATE, 0.01);
  }

  static Move move(int slot, long... weights) {
    return new Move(slot, Arrays.copyOf(weights, PER_SLOT));
  }

  /** The devices of these slots take their first other pattern. */
  static Candidates taking(int... slots) {
    return candidates(
        null, IntStream.of(slots).mapToObj(slot -> move(slot, 0, 0, WHOLE)).toArray(Move[]::new));
  }

  /** A device may sit a round out, so this takes every move until all are in the last hour. */
  private void moveAll() {
    do {
      group.ask(taking(0, 1, 2));
    } while (group.totalKw(0)[0] > 1);
  }

  private Bytes settle(Disaggregation settled) {
    return group.say(new Settlement(ScriptedOperator.PLAN, settled, Status.FEASIBLE));
  }

  private Bytes confirm(Disaggregation settled) {
    Bytes settlement = settle(settled);
    group.ask(Confirmation.of(settlement, settled));
    return settlement;
  }

  private Bytes confirmHeld() {
    return confirm(new HeldSchedules(group.run.round()));
  }

  private void assertTotalKw(double... kw) {
    assertThat(group.totalKw(0)).containsExactly(kw, within(1e-6));
  }

  private void assertRestartsAlike() {
    List<Share> before = group.shares();
    group.restart(group.members);
    assertThat(group.shares()).isNotEmpty().containsExactlyInAnyOrderElementsOf(before);
  }

  private void assertRefused(Reason reason) {
    assertThat(group.refusals()).hasSameSizeAs(group.members).containsOnly(reason.label());
    assertThat(group.shares()).isEmpty();
    group.restart(group.members);
    assertThat(group.refusals()).hasSameSizeAs(group.members).containsOnly(reason.label());
    assertThat(group.shares()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"6, 0", "0, 12", "4, 10"})
  void movesAreAdoptedAsConfirmedThoughTheHostRestartsAtEveryStep(int gateways, int pooled) {
    int homes = gateways + pooled;
    commit(gateways, pooled);
    group.ask(candidates(START));
    assertTotalKw(2 * homes, 0, 0);
    double movedKw =
        group.totalKw(3 * CandidatesCodec.indexOf(candidates(START), 0, 2))[2]
            + group.totalKw(3 * CandidatesCodec.indexOf(candidates(START), 2, 2))[2];
    assertRestartsAlike();
    group.ask(taking(0, 2));
    assertTotalKw(2 * homes - movedKw, 0, movedKw);
    assertRestartsAlike();
    moveAll();
    Bytes settlement = confirmHeld();
    assertTotalKw(0, 0, 2 * homes);
    assertRestartsAlike();

    group.busy = true;
    group.adopt(settlement);
    group.busy = false;
    group.restart(group.members);

    assertThat(group.adoptedKw.values())
        .hasSize(homes)
        .allSatisfy(kw -> assertThat(kw).containsExactly(0, 0, 2));
  }

  @Test
  void aMixAfterCandidatesKeepsToThePatternsThatWereMovedTo() {
    commit(4, 0);
    group.ask(candidates(START));
    moveAll();
    group.ask(new Prices(EARLY, 30, false, null));
    assertTotalKw(0, 0, 8);
    assertRestartsAlike();

    group.adopt(confirm(START));

    assertThat(group.adoptedKw.values())
        .hasSize(4)
        .allSatisfy(kw -> assertThat(kw).containsExactly(0, 0, 2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWaveThatIsNamedAgainUndoesTheMovesAndGivesNoNewSlots(boolean hostIsBusy) {
    commit(6, 0);
    group.ask(candidates(START));
    long[] first = group.total();
    moveAll();

    group.busy = hostIsBusy;
    group.say(WAVE);
    group.busy = false;
    group.ask(candidates(START));

    assertThat(group.total()).isEqualTo(first);
    assertRestartsAlike();
  }

  @Test
  void withEveryWaveTakenBackDevicesAnswerAsBeforeAny() {
    open(4, 0);
    Prices late = new Prices(new PricePoint(LATE, 0.1, 0, true), 30, false, null);
    group.ask(late);
    long[] relaxed = group.total();
    group.say(WAVE);
    group.ask(candidates(START));

    group.say(new Wave(Wave.NONE, 0, EARLY));
    group.ask(late);

    assertThat(group.total()).isEqualTo(relaxed);
    group.ask(candidates(START));
    assertRefused(Reason.OUT_OF_ORDER);
  }

  @Test
  void aHostThatBarsCandidatesAnswersWithNoMove() {
    group.policy = group.policy.barringCandidates();
    commit(4, 10);
    group.ask(candidates(START));
    long[] total = group.total();

    assertThat(Arrays.copyOfRange(total, 3, total.length)).containsOnly(0);
    group.ask(taking(0, 1, 2));
    group.adopt(confirmHeld());
    assertThat(group.adoptedKw.values())
        .hasSize(14)
        .allSatisfy(kw -> assertThat(kw).containsExactly(2, 0, 0));
  }

  @Test
  void aHostThatBarsThemOnlyAfterConfirmingAdoptsNoOtherSchedule() {
    commit(4, 0);
    group.ask(candidates(START));
    moveAll();
    Bytes settlement = confirmHeld();

    group.policy = group.policy.barringCandidates();
    group.restart(group.members);
    group.adopt(settlement);

    assertThat(group.adoptedKw).isEmpty();
  }

  @Test
  void aCohortsRoundsTakeASmallPartOfARunsBudgetAndThereAreNoMore() {
    AgentPolicy.Budget usual = AgentPolicy.DEFAULT.budget();
    group.policy =
        group.policy.withDailyBudget(1, usual.questionsPerDay() / usual.runsPerDay() / 8);
    commit(2, 0);
    for (int round = 0; round < CandidatesCodec.MOST_ROUNDS; round++) {
      group.ask(
          new Candidates(
              round == 0 ? START : null,
              null,
              List.of(),
              CandidatesCodec.MOST_SLOTS,
              0,
              4,
              2,
              1,
              steps(LATE),
              LATE,
              0.01));
      assertThat(group.shares()).hasSize(2);
    }
    group.policy = AgentPolicy.DEFAULT;
    group.restart(group.members);
    group.say(new Wave(0, 1, EARLY));
    group.ask(candidates(START));
    assertRefused(Reason.TOO_MANY_QUESTIONS);
  }

  @Test
  void thePointsOfAStartCountAgainstTheBudget() {
    group.policy = group.policy.withDailyBudget(1, PER_SLOT + 1);
    commit(2, 0);
    group.ask(candidates(new PriceMix(List.of(EARLY, EARLY), new long[] {1, WHOLE - 1})));
    assertRefused(Reason.TOO_MANY_QUESTIONS);
  }

  @ParameterizedTest
  @CsvSource({"2, true", "20, false"})
  void anOperatorThatDoesNotWaitIsFollowedOnlySoFar(int rounds, boolean followed) {
    commit(4, 0);
    group.busy = true;
    group.ask(candidates(START));
    IntStream.range(0, rounds).forEach(round -> group.ask(taking(0, 1, 2)));
    group.busy = false;
    confirmHeld();

    if (followed) {
      assertThat(Arrays.stream(group.totalKw(0)).sum()).isCloseTo(8, within(1e-6));
      assertRestartsAlike();
    } else {
      assertRefused(Reason.TOO_MANY_QUESTIONS);
    }
  }

  @Test
  void anEarlierRoundCanBeHeldAgain() {
    commit(2, 0);
    group.ask(candidates(START));
    double[] firstKw = group.totalKw(0);
    moveAll();
    assertThat(group.totalKw(0)).isNotEqualTo(firstKw);

    group.ask(new Candidates(null, 0, List.of(), 0, 0, 4, 2, 1, steps(LATE), LATE, 0.01));
    assertTotalKw(firstKw);
    assertRestartsAlike();
    confirmHeld();
    assertTotalKw(firstKw);
  }

  @ParameterizedTest
  @MethodSource("io.hushgrid.agent.host.BadCandidates#all")
  void aBadQuestionAfterCandidatesIsRefusedByName(Reason reason, Question bad) {
    commit(2, 0);
    group.ask(candidates(START));
    group.ask(bad);
    assertRefused(reason);
  }

  @Test
  void candidatesNeedEveryWave() {
    commit(0, 20);
    group.ask(candidates(START));
    assertRefused(Reason.OUT_OF_ORDER);
  }

  @Test
  void theFirstCandidatesAfterAWaveNeedAStart() {
    commit(2, 0);
    group.ask(candidates(START));
    group.say(WAVE);
    group.ask(candidates(null));
    assertRefused(Reason.OUT_OF_ORDER);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "earlier", "undone"})
  void onlyTheLastCandidatesThatStandCanBeSettled(String candidates) {
    commit(2, 0);
    group.ask(candidates.equals("none") ? new Windows() : candidates(START));
    if (candidates.equals("earlier")) {
      group.ask(taking(0));
    } else if (candidates.equals("undone")) {
      group.say(WAVE);
    }
    settle(new HeldSchedules(1));
    assertRefused(Reason.OUT_OF_ORDER);
  }

  @Test
  void movesAfterTheConfirmationWithdrawItsSettlement() {
    commit(2, 0);
    group.ask(candidates(START));
    Bytes settlement = confirmHeld();
    group.ask(taking(0, 1, 2));

    group.adopt(settlement);

    assertThat(group.adoptedKw).isEmpty();
  }

  @Test
  void underProtocolTwoNoWaveIsTakenBack() {
    group.protocol = Protocol.V2;
    commit(2, 0);
    group.say(new Wave(Wave.NONE, 0, EARLY));
    assertRefused(Reason.OUT_OF_ORDER);
  }
}
