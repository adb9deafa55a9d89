package io.hushgrid.planning;

import static io.hushgrid.planning.PlainRuns.play;
import static io.hushgrid.planning.RandomProblem.filled;
import static io.hushgrid.planning.RandomProblem.series;
import static io.hushgrid.planning.RandomProblem.sometimes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Devices with rules behind one tight fuse meet every target wherever an independent solver finds a
 * way. {@code -Dfuse.seeds=2000} tries more homes.
 */
class SharedFuseTest {
  private static final Instant START = Instant.parse("2030-01-01T20:00:00Z");
  private static final double DEAR_PER_KWH = 10;

  static LongStream seeds() {
    return LongStream.range(0, Integer.getInteger("fuse.seeds", 24));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noDeviceGoesShortWhileSomeScheduleServesAll(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Horizon horizon = horizon(random.nextBoolean() ? 60 : 30, random.nextInt(6, 13));
    double[] prices = series(horizon.periods(), seed % 5 == 0 ? -0.1 : 0.05, 0.4, random);
    Household home;
    OptionalDouble least;
    do {
      home = home(horizon, random);
      least = ExactHome.leastCost(home, horizon, prices);
    } while (least.isEmpty());
    Grid market = RandomProblem.market(horizon, prices);
    // A larger group samples its patterns by chance, and each of its homes samples others.
    List<Household> fleet = Collections.nCopies(seed % 12 == 0 ? Waves.FEW_AGENTS : 1, home);

    assertServesAll(market, fleet, Method.NEWTON, least.getAsDouble());
    assertServesAll(pricingShortfalls(market), fleet, Method.NEWTON, least.getAsDouble());
    assertServesAll(market, fleet, Method.CHAIN, least.getAsDouble());
  }

  private static Plan assertServesAll(
      Grid grid, List<Household> fleet, Method method, double leastCostEach) {
    RandomProblem problem = new RandomProblem(grid, fleet, 1);
    Terms terms = problem.terms(method);
    PlainHouseholds homes = problem.plainHouseholds(terms);
    PlainRun run = new PlainRun(grid, homes, terms);
    assertThat(run.adopted()).as("%s", run.end()).isPresent();
    Plan plan = run.adopted().orElseThrow().plan();
    OptimalityTest.assertSchedulesHold(problem, homes, plan, 1e-6);
    // Smoothing leaves a trace of a priced shortfall in every schedule.
    assertThat(plan.shortfallKwh()).isLessThan(1e-3 * fleet.size());
    assertThat(plan.cost()).isGreaterThan(fleet.size() * (leastCostEach - 1e-4));
    return plan;
  }

  @Test
  void twoCarsThatFillTheCheapHoursTakeOneMore() {
    Horizon night = horizon(60, 12);
    double[] prices = {0.3, 0.26, 0.22, 0.18, 0.15, 0.12, 0.1, 0.11, 0.14, 0.19, 0.25, 0.29};
    Household home = twoCars(night, 13, 4.1, 30, 37);
    double least = ExactHome.leastCost(home, night, prices).orElseThrow();

    Plan plan =
        assertServesAll(RandomProblem.market(night, prices), List.of(home), Method.NEWTON, least);

    assertThat(plan.cost()).isCloseTo(least, within(0.1));
  }

  /**
   * The fuse holds both cars' 39 kWh, but they can share it only once one of them finishes. At best
   * each has an hour to itself at 11 kW, and both finish with 13 kW in the third.
   */
  @Test
  void aShortfallThatTheRulesForceIsTheLeastAndItsCostIsNotCalledOptimal() {
    Horizon evening = horizon(60, 3);
    Grid market = RandomProblem.market(evening, new double[] {0.3, 0.2, 0.1});

    PlainRun run = run(market, List.of(twoCars(evening, 13, 11, 19.5, 19.5)), Method.NEWTON);

    Plan plan = run.adopted().orElseThrow().plan();
    assertThat(Arrays.stream(plan.aggregateKw()).sum()).isCloseTo(35, within(1e-4));
    assertThat(run.logged(MasterSolved.class))
        .anyMatch(solved -> solved.lowerBound() > plan.cost() + 0.1);
    assertThat(run.adopted().orElseThrow().status()).isEqualTo(Status.FEASIBLE);
  }

  private static PlainRun run(Grid grid, List<Household> fleet, Method method) {
    return play(grid, fleet, new RandomProblem(grid, fleet, 1).terms(method));
  }

  private static Horizon horizon(int minutes, int periods) {
    return new Horizon(START, Duration.ofMinutes(minutes), periods, ZoneOffset.UTC);
  }

  private static Grid pricingShortfalls(Grid grid) {
    return new Grid(
        grid.horizon(),
        grid.baseLoadKw(),
        grid.pvKw(),
        grid.reserveKwPerAbsentAgent(),
        grid.connection(),
        List.of(),
        DEAR_PER_KWH,
        List.of(),
        "");
  }

  private static Household twoCars(
      Horizon horizon, double fuseKw, double minKw, double oneKwh, double otherKwh) {
    int periods = horizon.periods();
    ChargerRules rules = ChargerRules.of(minKw, -1);
    return new Household(
        "home",
        List.of(
            new Ev("one", START, horizon.end(), oneKwh, 11, null, rules),
            new Ev("other", START, horizon.end(), otherKwh, 11, null, rules),
            new Fuse(filled(periods, fuseKw), new double[periods], new double[periods])));
  }

  private static Household home(Horizon horizon, SplittableRandom random) {
    int periods = horizon.periods();
    List<Device> devices = new ArrayList<>();
    for (int n = random.nextInt(1, 4); n > 0; n--) {
      devices.add(car("car-" + n, horizon, random));
    }
    for (int n = random.nextInt(3); n > 0; n--) {
      int length = random.nextInt(1, 4);
      int first = random.nextInt(periods - length);
      devices.add(
          new Appliance(
              "washer-" + n,
              series(length, 1, 5, random),
              horizon.startOf(first),
              horizon.startOf(random.nextInt(first + length, periods + 1)),
              null));
    }
    Storage store = new Storage(8, random.nextDouble(2, 8), 1, 4, 0);
    switch (random.nextInt(4)) {
      case 0 -> devices.add(new Battery("battery", 3, 3, 0.9, 0.9, store));
      case 1 ->
          devices.add(
              new WaterHeater("tank", 3, series(periods, 0, 2 * horizon.hours(), random), store));
      default -> {}
    }
    Collections.shuffle(devices, new Random(random.nextLong()));
    devices.add(
        new Fuse(
            filled(periods, random.nextDouble(7, 15)),
            filled(periods, sometimes(5, random)),
            series(periods, 0, sometimes(5, random), random)));
    return new Household("home", devices);
  }

  private static Ev car(String id, Horizon horizon, SplittableRandom random) {
    long minutes = horizon.step().toMinutes() * horizon.periods();
    Instant arrival = START.plusSeconds(60 * random.nextLong(minutes / 3));
    Instant departure = horizon.end().minusSeconds(60 * random.nextLong(minutes / 3));
    double maxKw = random.nextBoolean() ? 11 : 7.4;
    double kwh =
        random.nextDouble(0.1, 0.7) * maxKw * Duration.between(arrival, departure).toMinutes() / 60;
    return new Ev(
        id,
        arrival,
        departure,
        kwh,
        maxKw,
        random.nextInt(4) > 0
            ? null
            : new CarBattery(
                10 + kwh + sometimes(10, random), 10, 5, sometimes(7, random), 0.92, 0.9, 0),
        ChargerRules.of(
            random.nextInt(4) == 0 ? 0 : random.nextDouble(0.3, 0.9) * maxKw,
            random.nextBoolean() ? -1 : random.nextInt(1, 3)));
  }
}
