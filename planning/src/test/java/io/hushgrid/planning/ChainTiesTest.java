package io.hushgrid.planning;

import static io.hushgrid.planning.IdealFleets.AUTO;
import static io.hushgrid.planning.IdealFleets.assertOptimal;
import static io.hushgrid.planning.IdealFleets.car;
import static io.hushgrid.planning.IdealFleets.cars;
import static io.hushgrid.planning.IdealFleets.each;
import static io.hushgrid.planning.IdealFleets.hourly;
import static io.hushgrid.planning.IdealFleets.optimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.problems.Instance;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Segment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of the plans of the least cost chain settles. */
class ChainTiesTest {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private static double[] drawn(Grid grid, Household... homes) {
    Instance problem = new Instance(grid, List.of(homes));
    SteppedRun run = new SteppedRun(problem, AUTO.withMethod(Method.CHAIN));
    assertOptimal(run, optimum(problem).cost());
    return run.adopted().plan().aggregateKw();
  }

  private static Household battery(double capacityKwh, double initialKwh) {
    return new Household(
        "home",
        List.of(
            new Battery(
                "battery", 3, 3, 1, 1, new Storage(capacityKwh, initialKwh, 0, initialKwh, 0))));
  }

  @Test
  void underALimitCarsUseAllTheRoomFromTheStart() {
    assertThat(
            drawn(
                hourly(8, 0.2, 10),
                car(0, 8, 14, 7, ""),
                car(0, 3, 9, 7, ""),
                car(1, 6, 12, 7, "")))
        .containsExactly(new double[] {10, 10, 10, 5, 0, 0, 0, 0}, within(1e-6));
  }

  @Test
  void underTwoPricesEachCarChargesInOnePieceOnceItIsCheap() {
    Instance problem = cars(20, 1, t -> t < 40 ? 0.3 : 0.2, UNLIMITED);
    SteppedRun run = new SteppedRun(problem, AUTO);
    SteppedRun rising =
        new SteppedRun(cars(20, 1, t -> t < 40 ? 0.3 : 0.2 + 1e-4 * t, UNLIMITED), AUTO);

    assertOptimal(run, optimum(problem).cost());
    assertThat(run.adopted().plan().aggregateKw())
        .containsExactly(rising.adopted().plan().aggregateKw(), within(0.1));
    for (List<DeviceSchedule> home : run.fleet.schedules()) {
      double[] kw = home.get(0).kw();
      assertThat(IntStream.range(1, 96).filter(t -> kw[t] > 0.01 && kw[t - 1] <= 0.01)).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"5, 9", "60, 70", "60, 100"})
  void underALimitCarsAreNearlyAsEarlyAsUnderRisingPrices(int agents, double limitKw) {
    IntToDoubleFunction rising = t -> 1 + t;
    double[] kw =
        new SteppedRun(cars(agents, 1, t -> 0.2, limitKw), AUTO).adopted().plan().aggregateKw();
    double kwh = Arrays.stream(kw).sum() / 4;
    double meanPeriod =
        IntStream.range(0, 96).mapToDouble(t -> kw[t] / 4 * rising.applyAsDouble(t)).sum() / kwh;

    assertThat(meanPeriod)
        .isCloseTo(optimum(cars(agents, 1, rising, limitKw)).cost() / kwh, within(0.25));
  }

  @Test
  void onANetworkEachNodeUsesItsOwnRoom() {
    Grid root = hourly(6, 0.2, UNLIMITED);
    double[] zero = new double[6];
    NetworkNode street =
        new NetworkNode("street", 0, each(6, t -> 5), zero, null, null, zero, zero);

    assertThat(
            drawn(
                root.withLoads(zero, zero, zero, List.of(street)),
                car(0, 6, 8, 4, "street"),
                car(0, 4, 4, 4, "street"),
                car(1, 6, 10, 7, "")))
        .containsExactly(new double[] {5, 12, 5, 0, 0, 0}, within(1e-6));
  }

  @Test
  void aGeneratorThatCouldRunAtAnyTimeRunsFirst() {
    Generator diesel =
        new Generator("diesel", 2, List.of(new Segment(10, 0.3)), 1, 2, false, UNLIMITED, 0, 0);

    assertThat(
            drawn(
                hourly(8, 0, 0).withSupply(null, List.of(diesel)),
                car(1, 8, 14, 7, ""),
                car(1, 8, 11, 7, "")))
        .containsExactly(new double[] {0, 10, 10, 5, 0, 0, 0, 0}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void sunIsStoredBeforeItIsSpilled(double quadraticCost) {
    double[] zero = new double[6];
    Connection link =
        new Connection(each(6, t -> 0.3), each(6, t -> UNLIMITED), zero, zero, 0, quadraticCost);
    Grid sunny =
        hourly(6, 0, 0)
            .withSupply(link, List.of())
            .withLoads(zero, new double[] {2, 5, 8, 9, 8, 5}, zero, List.of());

    assertThat(drawn(sunny, battery(8, 1), battery(8, 1)))
        .containsExactly(new double[] {2, 5, 6, 1, 0, 0}, within(1e-6));
  }

  @Test
  void aDifferenceInPriceOutweighsEarlinessHoweverSmallTheTiltMustBe() {
    Grid grid = hourly(4, 0, UNLIMITED);
    double[] zero = new double[4];
    Connection link =
        new Connection(new double[] {1.00001, 1, 1, 1}, each(4, t -> UNLIMITED), zero, zero, 0, 0);

    assertThat(drawn(grid.withSupply(link, List.of()), car(0, 4, 7, 7, ""), car(0, 4, 7, 7, "")))
        .containsExactly(new double[] {0, 14, 0, 0}, within(1e-6));
  }

  @Test
  void aRunThatIsOutOfTimeSpendsNoRoundOnTies() {
    Instance problem = cars(5, 1, t -> 0.2, 13);

    assertThat(new SteppedRun(problem, AUTO, 2, round -> false).rounds())
        .isEqualTo(3)
        .isLessThan(new SteppedRun(problem, AUTO).rounds());
  }
}
