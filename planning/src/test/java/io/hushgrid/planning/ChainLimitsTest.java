package io.hushgrid.planning;

import static io.hushgrid.planning.IdealFleets.AUTO;
import static io.hushgrid.planning.IdealFleets.assertOptimal;
import static io.hushgrid.planning.IdealFleets.cars;
import static io.hushgrid.planning.IdealFleets.each;
import static io.hushgrid.planning.IdealFleets.optimum;
import static io.hushgrid.planning.IdealFleets.withLink;
import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.ProblemKind;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chain under steep penalties, and on islands whose run is stopped early. */
class ChainLimitsTest {
  @ParameterizedTest
  @CsvSource({"4, 1e4", "4, 1e6", "40, 1e6"})
  void overloadsArePaidOnlyWhereTheyMustBe(double limitKw, double price) {
    Instance cars = cars(5, 1, t -> 0.1 + 0.05 * Math.sin(t / 7.0), limitKw);
    Instance problem = withLink(cars, link -> link.withImportLimit(link.importLimitKw(), price));
    SteppedRun run = new SteppedRun(problem, AUTO);

    assertOptimal(run, optimum(problem).cost());
    assertThat(run.adopted().plan().overloadKwh() > 1e-6).isEqualTo(limitKw < 5);
  }

  @Test
  void soTheyAreWithEveryTermOfTheGrid() {
    for (int seed = 0; seed < 40; seed++) {
      RandomProblem sampled = RandomProblem.of(seed, RandomProblem.Devices.WITH_A_GREEDY, 12, 8);
      if (sampled.grid().connection() != null) {
        double limitKw = sampled.sizeKw() * sampled.fleet().size() * (0.3 + seed % 2);
        Instance problem =
            withLink(
                new Instance(sampled.grid(), sampled.fleet()),
                link -> link.withImportLimit(each(link.importLimitKw().length, t -> limitKw), 1e6));
        CentralModel.Result truth = optimum(problem);
        SteppedRun run = new SteppedRun(problem, AUTO);
        if (truth.status() == Status.INFEASIBLE) {
          assertThat(run.end).isInstanceOf(Step.Refute.class);
        } else {
          assertOptimal(run, truth.cost());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 6, 0.01", "1000, 1, 6, 0.01", "1000, 1, 1, 0.5"})
  void anIslandThatIsStoppedEarlyHasAPlanNearItsBound(
      int agents, long seed, int rounds, double gap) {
    Instance island = ProblemKind.ISLAND.generate(agents, seed, Instance.DEFAULT_DAY, false);
    SteppedRun run = new SteppedRun(island, AUTO, rounds, round -> false);
    Plan plan = run.adopted().plan();

    assertThat(run.rounds()).isLessThanOrEqualTo(rounds + 1);
    assertThat(plan.cost()).isLessThan(run.highestBound() * (1 + gap));
    OptimalityTest.assertSchedulesHold(
        new RandomProblem(island.grid(), island.households(), 1), run.fleet, plan, 1e-5);
  }
}
