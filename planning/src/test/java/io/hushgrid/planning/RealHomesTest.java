package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.planning.RandomHomes.With;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.problems.central.CentralModel.Losses;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Newton, and chain on a network, against a centralised model that sees every device. */
class RealHomesTest {
  private static final double DEAREST_PER_KWH = 20;

  @Property(tries = 120, seed = "1", shrinking = ShrinkingMode.OFF)
  void newtonFindsTheOptimumOfRealHomes(@ForAll long seed) {
    assertPlans(RandomHomes.of(seed));
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void newtonFindsTheOptimumAcrossANetwork(@ForAll long seed) {
    assertPlans(RandomHomes.of(seed, With.NETWORK));
  }

  @Property(tries = 20, seed = "3", shrinking = ShrinkingMode.OFF)
  void newtonChoosesTheBinaries(@ForAll long seed) {
    assertPlans(RandomHomes.of(seed, With.BINARIES));
  }

  @Property(tries = 60, seed = "4", shrinking = ShrinkingMode.OFF)
  void everyRuleIsKeptAndTheBoundStaysTrue(@ForAll long seed) {
    assertPlans(RandomHomes.of(seed, With.RULES));
  }

  @Example
  void aCarThatLeavesAMinuteIntoAPeriodStillGetsItsEnergy() {
    assertPlans(RandomHomes.of(-1, With.RULES));
  }

  @Property(tries = 40, seed = "5", shrinking = ShrinkingMode.OFF)
  void chainFindsTheOptimumAcrossANetwork(@ForAll long seed) {
    assertPlans(RandomHomes.idealOnANetwork(seed), Method.CHAIN);
  }

  static void assertPlans(RandomProblem problem) {
    assertPlans(problem, Method.NEWTON);
  }

  static void assertPlans(RandomProblem problem, Method method) {
    Terms terms = problem.terms(method);
    PlainHouseholds fleet = problem.plainHouseholds(terms);
    PlainRun run = new PlainRun(problem.grid(), fleet, terms);

    assertThat(run.answers()).as("honest curvature").noneMatch(Answer::falseCurvature);
    CentralModel.Result relaxed =
        new CentralModel(problem.grid(), problem.fleet(), Losses.RELAXED).optimum();
    if (relaxed.status() == Status.INFEASIBLE) {
      assertThat(run.end())
          .isInstanceOfSatisfying(
              Step.Refute.class, refuted -> assertThat(refuted.shortage().leastKwh()).isPositive());
      return;
    }
    CentralModel.Result exact =
        new CentralModel(problem.grid(), problem.fleet(), Losses.ONE_DIRECTION).optimum();
    boolean rules =
        problem.fleet().stream()
            .flatMap(home -> home.devices().stream())
            .anyMatch(
                device ->
                    device instanceof Appliance
                        || (device instanceof Ev car && car.rules() != null));
    double margin = 1.1e-6 * Math.max(1, Math.abs(relaxed.cost()));
    assertThat(run.logged(MasterSolved.class))
        .filteredOn(solved -> solved.lowerBound() != null && exact.status() == Status.OPTIMAL)
        .allSatisfy(
            solved ->
                assertThat(solved.lowerBound())
                    .as("a bound")
                    .isLessThan(exact.cost() + margin / 10));
    boolean convex = !rules && exact.cost() < relaxed.cost() + margin / 100;
    if (!convex && run.end() instanceof Step.Fail failed) {
      assertThat(failed.reason()).contains("no patterns");
      return;
    }
    assertThat(run.end()).isInstanceOf(Step.Adopt.class);
    Step.Adopt adopted = run.adopted().orElseThrow();
    assertThat(adopted.mismatchKw()).isLessThan(1e-5 * problem.sizeKw() * problem.fleet().size());
    OptimalityTest.assertSchedulesHold(problem, fleet, adopted.plan(), adopted.mismatchKw());
    assertThat(adopted.plan().cost())
        .as("no plan beats the optimum")
        .isGreaterThan(
            exact.cost()
                - margin
                - DEAREST_PER_KWH * adopted.mismatchKw() * problem.grid().horizon().periods());
    if (convex || (!rules && adopted.status() == Status.OPTIMAL)) {
      assertThat(adopted.plan().cost()).as("the cost").isLessThan(exact.cost() + margin);
      assertThat(adopted.status()).isEqualTo(Status.OPTIMAL);
    }
  }
}
