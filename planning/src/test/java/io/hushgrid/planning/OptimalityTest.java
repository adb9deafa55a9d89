package io.hushgrid.planning;

import static io.hushgrid.planning.PlainRuns.play;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.planning.RandomProblem.Devices;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Each method against a centralised model that sees every device. */
class OptimalityTest {
  @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
  void chainFindsTheCentralisedOptimumWithSplicing(@ForAll long seed) {
    assertSolves(RandomProblem.of(seed, Devices.WITH_A_GREEDY), Method.CHAIN);
  }

  @Property(tries = 40, seed = "2", shrinking = ShrinkingMode.OFF)
  void chainFindsTheCentralisedOptimumWithAnyDevices(@ForAll long seed) {
    assertSolves(RandomProblem.of(seed, Devices.ANY), Method.CHAIN);
  }

  @Property(tries = 40, seed = "3", shrinking = ShrinkingMode.OFF)
  void apmFindsTheCentralisedOptimum(@ForAll long seed) {
    assertSolves(RandomProblem.of(seed, Devices.PAPER), Method.APM);
  }

  @Property(tries = 25, seed = "4", shrinking = ShrinkingMode.OFF)
  void apmPolyhedralFindsTheCentralisedOptimum(@ForAll long seed) {
    assertSolves(RandomProblem.of(seed, Devices.ANY, 5, 4), Method.APM_POLYHEDRAL);
  }

  @Property(tries = 30, seed = "5", shrinking = ShrinkingMode.OFF)
  void chainSumsDoNotDependOnHowDevicesDivideAmongAgents(@ForAll long seed) {
    RandomProblem problem = RandomProblem.of(seed, Devices.WITH_A_GREEDY);
    List<Device> all = problem.fleet().stream().flatMap(home -> home.devices().stream()).toList();
    List<Household> regrouped =
        List.of(
            new Household("everything", all),
            new Household("nothing", List.of()),
            new Household("less", List.of()));

    PlainRun first = play(problem.grid(), problem.fleet(), problem.terms(Method.CHAIN));
    PlainRun second = play(problem.grid(), regrouped, problem.terms(Method.CHAIN));

    assertThat(second.answers()).usingRecursiveComparison().isEqualTo(first.answers());
  }

  @Test
  void aMasterProblemThatHighsPresolvesWronglyStillGivesATrueBound() {
    assertSolves(RandomProblem.of(-10334, Devices.ANY, 5, 4), Method.APM_POLYHEDRAL);
  }

  @Test
  void aTimeLimitSettlesTheBestPlanInHand() {
    RandomProblem problem =
        LongStream.range(0, 100)
            .mapToObj(seed -> RandomProblem.of(seed, Devices.WITH_A_GREEDY, 24, 30))
            .filter(
                sampled ->
                    sampled.grid().connection() != null
                        && Double.isInfinite(sampled.grid().connection().importLimitKw()[0]))
            .filter(
                sampled ->
                    play(sampled.grid(), sampled.fleet(), sampled.terms(Method.CHAIN))
                            .answers()
                            .size()
                        > 4)
            .findFirst()
            .orElseThrow();
    Terms hurried =
        new Terms(
            Method.CHAIN,
            1e-6,
            1e-6,
            0.1,
            Neighbours.AUTO,
            Duration.ZERO,
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            Protocol.V1);

    PlainHouseholds fleet = problem.plainHouseholds(hurried);
    PlainRun run = new PlainRun(problem.grid(), fleet, hurried);

    Step.Adopt settlement = run.adopted().orElseThrow();
    assertThat(settlement.status()).isEqualTo(Status.FEASIBLE);
    assertThat(run.answers()).hasSize(2);
    assertThat(new CentralModel(problem.grid(), problem.fleet()).optimum().cost())
        .isBetween(
            run.logged(MasterSolved.class).get(0).lowerBound() - 1e-6, settlement.plan().cost());
    assertSchedulesHold(problem, fleet, settlement.plan(), 0);
  }

  @Test
  void apmPolyhedralSaysHowFarItGotWhenRoundingStopsIt() {
    RandomProblem problem = RandomProblem.of(11, Devices.ANY, 5, 4);
    Terms tooFine =
        new Terms(
            Method.APM_POLYHEDRAL,
            1e-6,
            1e-9,
            0.1,
            Neighbours.AUTO,
            null,
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            Protocol.V1);

    assertThat(play(problem.grid(), problem.fleet(), tooFine).end())
        .isInstanceOfSatisfying(
            Step.Fail.class,
            failed -> assertThat(failed.reason()).contains("stopped gaining", "kW from the plan"));
  }

  static void assertSolves(RandomProblem problem, Method method) {
    CentralModel.Result truth = new CentralModel(problem.grid(), problem.fleet()).optimum();
    Terms terms = problem.terms(method);
    PlainHouseholds fleet = problem.plainHouseholds(terms);
    PlainRun run = new PlainRun(problem.grid(), fleet, terms);

    for (CutsAdded added : run.logged(CutsAdded.class)) {
      for (Cut cut : added.cuts()) {
        double support = problem.support(cut.normal());
        assertThat(cut.bound())
            .as("a cut's bound")
            .isCloseTo(support, within(1e-6 * Math.max(1, Math.abs(support))));
      }
    }
    if (truth.status() == Status.INFEASIBLE) {
      assertThat(run.end())
          .isInstanceOfSatisfying(
              Step.Refute.class,
              refuted -> {
                assertThat(refuted.shortage().leastKwh()).isPositive();
                assertThat(refuted.shortage().periods()).isNotEmpty();
              });
      return;
    }
    assertThat(run.end()).isInstanceOf(Step.Adopt.class);
    Step.Adopt settlement = run.adopted().orElseThrow();
    // The paper's plan may miss the schedules by epsDis an agent, and so save that much power, at
    // under 2 a kW.
    double missKw =
        method == Method.CHAIN ? 0 : problem.fleet().size() * problem.terms(method).epsDis();
    double margin = 1.1e-6 * Math.max(1, Math.abs(truth.cost()));
    assertThat(settlement.status()).isEqualTo(Status.OPTIMAL);
    assertThat(settlement.plan().cost())
        .isBetween(truth.cost() - margin - 2 * missKw, truth.cost() + margin);
    assertThat(run.logged(MasterSolved.class))
        .allSatisfy(
            solved -> assertThat(solved.lowerBound()).isLessThan(truth.cost() + margin / 10));
    assertSchedulesHold(problem, fleet, settlement.plan(), missKw);
  }

  static void assertSchedulesHold(
      RandomProblem problem, PlainHouseholds fleet, Plan plan, double missKw) {
    double[] total = new double[plan.aggregateKw().length];
    List<List<DeviceSchedule>> schedules = fleet.schedules();
    for (int agent = 0; agent < schedules.size(); agent++) {
      Household home = problem.fleet().get(agent);
      List<Device> devices = home.scheduled();
      double[] homeKw = new double[total.length];
      for (int device = 0; device < devices.size(); device++) {
        double[] kw = schedules.get(agent).get(device).kw();
        DeviceRows.assertKept(devices.get(device), kw, problem.grid());
        Arrays.setAll(homeKw, t -> homeKw[t] + kw[t]);
      }
      home.devices().stream()
          .filter(Fuse.class::isInstance)
          .forEach(fuse -> DeviceRows.assertKept(fuse, homeKw, problem.grid()));
      Arrays.setAll(total, t -> total[t] + homeKw[t]);
    }
    assertThat(total)
        .containsExactly(
            plan.aggregateKw(),
            within(missKw + 1e-7 + 1e-8 * Arrays.stream(total).map(Math::abs).max().orElse(0)));
  }
}
