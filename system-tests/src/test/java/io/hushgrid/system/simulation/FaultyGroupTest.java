package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Money;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A group is left out for a fault of its own, and never for one that the operator brought about.
 */
class FaultyGroupTest {
  private static final int PERIODS = 4;
  private static final String NOT_SHOWN = "its last sum does not show that";
  private static final String ONLY_UNFINISHED = "without the run's outcome";
  private static final PricePoint PRICES =
      new PricePoint(new double[] {0.1, 0.3, 0.2, 0.2}, 0.01, 0, true, null);

  private static void falseCurvature(Question question, long[] entries) {
    if (question instanceof Prices prices) {
      entries[new PricesCodec(prices, PERIODS).curvatureStart()] -= 1L << 60;
    }
  }

  private static void neverFollow(Question question, long[] entries) {
    if (question instanceof Confirmation asked) {
      entries[entries.length - 1 - (asked.bills() ? 2 * Money.ENTRIES : 0)]++;
    }
  }

  /** The pool behind the transformer is the liar. */
  private static Simulation withLiar(int households, BiConsumer<Question, long[]> bend) {
    Scenario calm = PoolScenarios.calm(households, 7);
    Simulation world =
        new Simulation(1, Transcripts.with(calm, "terms", calm.terms().withMethod(Method.NEWTON)));
    world.faults.bend = bend;
    return world;
  }

  private static int groupOfLiar(Simulation world) {
    return world.credentials.get(0).certificate().group();
  }

  private static void assertLeftOutAlone(Simulation world, GroupLeftOut why) {
    Outcome outcome = world.invariants.outcome(Simulation.FIRST_RUN).orElseThrow();
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.turnout().groupsLeftOut()).containsExactly(why);
    assertThat(outcome.turnout().missing())
        .containsExactly(
            new Absence(Absence.Cause.LEFT_OUT, "", "street", true, List.of("street-pool"), 1, 3));
    assertThat(world.invariants.seenRun(Simulation.FIRST_RUN).adopted).hasSize(7);
    assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
        .isNull();
  }

  @ParameterizedTest
  @EnumSource(GroupFault.class)
  void aFaultyGroupIsLeftOutAloneAndTheAuditHolds(GroupFault fault) {
    Simulation world =
        withLiar(
                3,
                fault == GroupFault.FALSE_CURVATURE
                    ? FaultyGroupTest::falseCurvature
                    : FaultyGroupTest::neverFollow)
            .play();

    assertLeftOutAlone(world, new GroupLeftOut(groupOfLiar(world), false, fault));
  }

  @Test
  void aPoolThatClaimsMorePowerThanItsCeilingIsLeftOut() {
    Simulation world =
        withLiar(
                3,
                (question, entries) ->
                    QuestionCodec.of(question, PERIODS)
                        .survey()
                        .ifPresent(
                            survey ->
                                survey.addPower(
                                    entries, 0, 0, FixedPoint.FINEST.nearest(4 * Members.MOST_KW))))
            .play();

    assertLeftOutAlone(world, new GroupLeftOut(groupOfLiar(world), true));
  }

  @Test
  void oneGroupsFaultIsNoCauseForAnotherOrForAnotherFault() {
    RogueOperator operator = new RogueOperator(withLiar(3, FaultyGroupTest::falseCurvature));
    operator.ask(group -> new Prices(PRICES, 30, false, null));
    int liar = groupOfLiar(operator.world);

    assertThat(operator.verdictOnLeavingOut(liar, GroupFault.FALSE_CURVATURE))
        .contains(ONLY_UNFINISHED);
    assertThat(operator.verdictOnLeavingOut(liar, GroupFault.CANNOT_FOLLOW)).contains(NOT_SHOWN);
    assertThat(operator.verdictOnLeavingOut(0, GroupFault.FALSE_CURVATURE)).contains(NOT_SHOWN);
  }

  @Test
  void anHonestGroupThatIsAskedToFollowBeforeItHasCommittedIsNotAtFault() {
    RogueOperator operator = new RogueOperator(new Simulation(1, GroupScenarios.calm(true)));
    operator.confirm(new PricePoint(PRICES.prices(), 1, 0, true, null));
    long[] total = operator.total(0);

    assertThat(total[total.length - 1]).as("those who cannot follow").isPositive();
    assertThat(operator.verdictOnLeavingOut(0, GroupFault.CANNOT_FOLLOW)).contains(NOT_SHOWN);
  }

  /** A pool of twenty has two waves. An attempt of -1 is a wave that was never said. */
  @ParameterizedTest
  @CsvSource({"2, 2, true", "2, 0, false", "0, 2, false", "2, -1, false"})
  void aGroupIsAtFaultOnlyOnceEveryWaveHasHadItsLastAttempt(
      int first, int second, boolean atFault) {
    RogueOperator operator = new RogueOperator(withLiar(20, FaultyGroupTest::neverFollow));
    operator.say(group -> new Wave(0, first, PRICES));
    if (second >= 0) {
      operator.say(group -> new Wave(1, second, PRICES));
    }
    operator.confirm(PRICES);

    assertThat(operator.verdictOnLeavingOut(groupOfLiar(operator.world), GroupFault.CANNOT_FOLLOW))
        .contains(atFault ? ONLY_UNFINISHED : NOT_SHOWN);
  }

  /** Under the greater preference, honest households' rounding can give such drift too. */
  @ParameterizedTest
  @CsvSource({"1, true", "63, false"})
  void driftIsNoFaultUnderAHugePreference(int preferenceBits, boolean atFault) {
    RogueOperator operator =
        new RogueOperator(
            withLiar(
                3,
                (question, entries) -> {
                  if (question instanceof Prices prices) {
                    entries[new PricesCodec(prices, PERIODS).curvatureStart() - 1] += 1L << 60;
                  }
                }));
    PricePoint at =
        new PricePoint(PRICES.prices(), 0x1p-40, Math.scalb(0x1p-40, preferenceBits), true, null);
    operator.ask(group -> new Prices(at, 30, false, null));

    assertThat(
            operator.verdictOnLeavingOut(groupOfLiar(operator.world), GroupFault.FALSE_CURVATURE))
        .contains(atFault ? ONLY_UNFINISHED : NOT_SHOWN);
  }

  /** {@code -Dsimulation.seeds=N} asks more. */
  @Test
  void noPricesWithinTheBoundsMakeAnHonestGroupsCurvatureFalse() {
    List<String> provoked = new ArrayList<>();
    for (int seed = 0; seed < Integer.getInteger("simulation.seeds", 12); seed++) {
      RogueOperator operator = new RogueOperator(new Simulation(seed, PoolScenarios.calm(3, 9)));
      Prices hostile = hostilePrices(new Random(new SplittableRandom(seed).nextLong()));
      operator.ask(group -> hostile);
      for (int group : operator.seen.run.cohorts().keySet()) {
        if (!operator.verdictOnLeavingOut(group, GroupFault.FALSE_CURVATURE).contains(NOT_SHOWN)) {
          provoked.add(
              "seed "
                  + seed
                  + ", group "
                  + group
                  + ": "
                  + hostile
                  + Arrays.toString(hostile.at().prices()));
        }
      }
    }
    assertThat(provoked).isEmpty();
  }

  private static Prices hostilePrices(Random random) {
    double size = Math.scalb(1.0, random.nextInt(-30, 28));
    double spread = Math.scalb(size, -random.nextInt(50));
    double[] prices =
        Scenario.series(PERIODS, () -> (size + spread * random.nextDouble(-1, 1)) / 2);
    if (random.nextInt(3) == 0) {
      Arrays.setAll(prices, t -> -prices[t]);
    }
    double smoothing = Math.scalb(1.0, random.nextInt(-60, 28));
    double preference = random.nextBoolean() ? 0 : Math.scalb(1.0, random.nextInt(-40, 28));
    Anchor anchor =
        random.nextInt(3) > 0
            ? null
            : new Anchor(PRICES.prices(), 0.01, 0, Math.scalb(1.0, random.nextInt(-30, 28)));
    CurvatureBasis basis =
        random.nextBoolean()
            ? null
            : new CurvatureBasis(
                new int[] {-1, 0, 1, -1},
                Scenario.series(PERIODS, () -> Math.scalb(1.0, random.nextInt(-40, 40))));
    return new Prices(
        new PricePoint(prices, smoothing, preference, random.nextBoolean(), anchor),
        random.nextInt(-20, 100),
        false,
        basis);
  }
}
