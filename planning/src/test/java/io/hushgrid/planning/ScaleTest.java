package io.hushgrid.planning;

import static io.hushgrid.planning.PlainRuns.play;
import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Newton's constants hold in any currency, for any size of fleet and any length of period. */
class ScaleTest {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  private static RandomProblem street(int homes, double money, int minutes) {
    SplittableRandom random = new SplittableRandom(1);
    int periods = 12;
    Horizon horizon = new Horizon(START, Duration.ofMinutes(minutes), periods, ZoneOffset.UTC);
    double[] zeros = new double[periods];
    double[] limitKw = RandomProblem.filled(periods, 2.2 * homes);
    Grid grid =
        new Grid(
            horizon,
            RandomProblem.series(periods, 0.2 * homes, homes, random),
            zeros,
            zeros,
            new Connection(
                RandomProblem.series(periods, 0.1 * money, 0.4 * money, random),
                limitKw,
                zeros,
                limitKw,
                0.1 * money * horizon.hours(),
                0),
            List.of());
    List<Household> fleet =
        IntStream.range(0, homes)
            .mapToObj(
                n ->
                    new Household(
                        "home-" + n,
                        List.of(
                            new Ev(
                                "car",
                                horizon.startOf(random.nextInt(4)),
                                horizon.startOf(random.nextInt(8, 13)),
                                random.nextDouble(4, 14) * horizon.hours(),
                                7),
                            new Battery(
                                "battery",
                                3,
                                3,
                                0.95,
                                0.93,
                                new Storage(
                                    8 * horizon.hours(),
                                    4 * horizon.hours(),
                                    0,
                                    4 * horizon.hours(),
                                    0),
                                random.nextDouble(0.05) * money))))
            .toList();
    return new RandomProblem(grid, fleet, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1, 60",
    "2000, 1, 60",
    "30, 1, 60",
    "30, 100, 60",
    "30, 10000, 60",
    "30, 1, 5",
    "30, 1, 240"
  })
  void theOptimumIsProvenWithinFortyRounds(int homes, double money, int minutes) {
    RandomProblem problem = street(homes, money, minutes);

    Terms terms = problem.terms(Method.NEWTON);
    PlainHouseholds fleet = problem.plainHouseholds(terms);
    PlainRun run = new PlainRun(problem.grid(), fleet, terms);

    assertThat(run.adopted().orElseThrow().status()).isEqualTo(Status.OPTIMAL);
    assertThat(run.answers()).hasSizeLessThanOrEqualTo(40);
    OptimalityTest.assertSchedulesHold(
        problem,
        fleet,
        run.adopted().orElseThrow().plan(),
        run.adopted().orElseThrow().mismatchKw());
  }

  @Test
  void aPlanIsInHandEarly() {
    RandomProblem problem = street(30, 1, 60);

    List<CutEvent> events =
        play(problem.grid(), problem.fleet(), problem.terms(Method.NEWTON)).logged(CutEvent.class);

    assertThat(
            events.stream()
                .takeWhile(event -> !(event instanceof PlanFound))
                .filter(MasterSolved.class::isInstance))
        .hasSizeLessThan(10);
  }

  @Test
  void anIslandWhoseTimeIsUpStillGetsAPlan() {
    RandomProblem street = street(30, 1, 60);
    Grid island =
        street
            .grid()
            .withSupply(
                null,
                List.of(
                    new Generator(
                        "gas",
                        20,
                        List.of(new Segment(300, 0.2)),
                        3,
                        5,
                        false,
                        Double.POSITIVE_INFINITY,
                        2,
                        2)));

    PlainRun run =
        play(island, street.fleet(), street.terms(Method.NEWTON).withTimeLimit(Duration.ZERO));

    assertThat(run.adopted().orElseThrow().status()).isEqualTo(Status.FEASIBLE);
    assertThat(run.answers()).hasSizeLessThanOrEqualTo(6);
  }
}
