package io.hushgrid.planning;

import static io.hushgrid.planning.IdealFleets.AUTO;
import static io.hushgrid.planning.IdealFleets.each;
import static io.hushgrid.planning.IdealFleets.hourly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Penalties, tight limits and islands under newton, against the centralised model. */
class HardProblemsTest {
  private static final int PERIODS = 16;
  private static final Terms NEWTON = AUTO.withMethod(Method.NEWTON);

  /** Homes with a car and a leaky tank, under hourly prices and a limit. */
  private static Instance homes(int count, double limitKw, Double overloadPrice) {
    Grid flat = hourly(PERIODS, 0, limitKw);
    Instant start = flat.horizon().start();
    List<Household> fleet = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      Device car =
          new Ev(
              "car", start.plusSeconds(3600L * (n % 4)), flat.horizon().end(), 9 + 2 * (n % 5), 7);
      Device tank =
          new WaterHeater(
              "tank",
              2,
              each(PERIODS, t -> t % 5 == 3 ? 1.2 : 0.1),
              new Storage(9, 4, 1, 4, 0.008 + 0.001 * (n % 7)));
      fleet.add(new Household("home-" + n, List.of(car, tank)));
    }
    double[] zero = new double[PERIODS];
    Connection link =
        new Connection(
            each(PERIODS, t -> 0.2 + 0.1 * Math.cos(t / 2.5)),
            each(PERIODS, t -> limitKw),
            zero,
            zero,
            0,
            0);
    return new Instance(
        flat.withSupply(link.withImportLimit(link.importLimitKw(), overloadPrice), List.of()),
        fleet);
  }

  private static double leastLimitKw(int count) {
    double low = 0;
    double high = 3.0 * count;
    while (high - low > 1e-5 * high) {
      double middle = (low + high) / 2;
      boolean fits = optimum(homes(count, middle, null)).status() == Status.OPTIMAL;
      low = fits ? low : middle;
      high = fits ? middle : high;
    }
    return high;
  }

  private static CentralModel.Result optimum(Instance problem) {
    return new CentralModel(problem.grid(), problem.households(), CentralModel.Losses.RELAXED)
        .optimum();
  }

  private static void assertOptimalWithin(int rounds, Instance problem, Terms terms) {
    SteppedRun run = new SteppedRun(problem, terms);

    IdealFleets.assertOptimal(run, optimum(problem).cost());
    assertThat(run.rounds()).isLessThanOrEqualTo(rounds);
  }

  @ParameterizedTest
  @CsvSource({"3, 0.9", "2e3, 0.9", "2e6, 0.9", "2e6, 0.995", "2e3, 1.1", "2e6, 1.1"})
  void anOverloadPriceOfAnySizeReachesTheOptimum(double price, double ofLeastLimit) {
    assertOptimalWithin(80, homes(9, ofLeastLimit * leastLimitKw(9), price), NEWTON);
  }

  @ParameterizedTest
  @CsvSource({"3, 0.9", "2e3, 0.9", "2e6, 0.9", "2e6, 0.995", "2e6, 1.1"})
  void aShortfallPriceOfAnySizeReachesTheOptimum(double price, double ofLeastLimit) {
    Instance problem =
        IdealFleets.withShortfallPrice(homes(9, ofLeastLimit * leastLimitKw(9), null), price);

    assertOptimalWithin(80, problem, NEWTON);
    assertOptimalWithin(80, problem, NEWTON.withProtocol(Protocol.V2));
  }

  @Test
  void idealCarsThatGoShortAtAMillionReachTheOptimum() {
    assertOptimalWithin(
        80,
        IdealFleets.withShortfallPrice(
            IdealFleets.cars(5, 1, t -> 0.1 + 0.05 * Math.sin(t / 7.0), 4), 1e6),
        AUTO);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 24})
  void aLimitThatBarelyFitsTakesFewRounds(int count) {
    assertOptimalWithin(55, homes(count, 1.0001 * leastLimitKw(count), null), NEWTON);
  }

  @Test
  void aLimitThatBarelyFailsIsRefuted() {
    assertThat(new SteppedRun(homes(6, 0.999 * leastLimitKw(6), null), NEWTON).end)
        .isInstanceOf(Step.Refute.class);
  }

  @Test
  void aRestartAtEveryRoundStillRisesToThePenalty() {
    Instance problem = homes(5, 0.9 * leastLimitKw(5), 1e5);

    IdealFleets.assertOptimal(
        new SteppedRun(problem, NEWTON, Integer.MAX_VALUE, round -> round < 14),
        optimum(problem).cost());
  }

  private static Instance island(int count) {
    Instance homes = homes(count, 0, null);
    List<Generator> units =
        List.of(
            new Generator(
                "gas",
                0.7 * count,
                List.of(new Segment(2.0 * count, 0.15)),
                0.3 * count,
                0.03 * count,
                false,
                0,
                2,
                0),
            new Generator(
                "oil",
                0.3 * count,
                List.of(new Segment(2.0 * count, 0.35)),
                0.1 * count,
                0,
                false,
                0,
                0,
                0));
    Grid grid = homes.grid();
    return new Instance(
        grid.withSupply(null, units)
            .withLoads(
                each(PERIODS, t -> 0.2 * count),
                each(PERIODS, t -> Math.max(0, 2.0 * count * Math.sin((t - 7) / 3.0))),
                grid.reserveKwPerAbsentAgent(),
                List.of()),
        homes.households());
  }

  @ParameterizedTest
  @CsvSource({"25, 0.05", "80, 0.005"})
  void aLossyIslandThatIsStoppedHasAGoodPlan(int rounds, double excess) {
    Instance problem = island(8);
    double best = optimum(problem).cost();
    SteppedRun run = new SteppedRun(problem, NEWTON, rounds - 1, round -> false);

    assertThat(run.rounds()).isLessThanOrEqualTo(rounds);
    assertThat(run.adopted().plan().cost()).isCloseTo(best, within(excess * best));
    assertThat(run.highestBound()).isLessThan(best * (1 + 1e-6));
  }
}
