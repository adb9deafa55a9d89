package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.fuse.Tariff;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.OfferStep;
import io.hushgrid.schemas.message.Terms;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Commitments, offers and tariffs on random problems, against the centralised model. */
class TradingTest {
  private static final int SEEDS = Integer.getInteger("trading.seeds", 12);

  private static Terms terms(Method method) {
    return new Terms(
        method,
        1e-6,
        0.01,
        0.1,
        Neighbours.AUTO,
        null,
        Duration.ofMinutes(1),
        Duration.ofMinutes(1),
        Protocol.LATEST);
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, SEEDS);
  }

  /** Six hours of cars and batteries, on a connection that may have a generator and a node. */
  private static Instance problem(SplittableRandom random, boolean tariffs, boolean rules) {
    String node = random.nextBoolean() ? "street" : "";
    Grid grid =
        GridFile.parse(
            "grid",
"""
horizon: {start: '2030-01-01T00:00Z', step: PT1H, periods: 6}
baseLoadKw: %s
connection: {importPricePerKwh: %s, exportPricePerKwh: 0.02, exportLimitKw: 30, importLimitKw: 30}
generators: [%s]
network: [%s]
"""
                .formatted(
                    Arrays.toString(series(random, -6, 6)),
                    Arrays.toString(series(random, 0.05, 0.4)),
                    random.nextInt(3) == 0
                        ? "{name: gas, minKw: 3, startCost: 0.3, segments: [{upToKw: 8, costPerKwh: 0.2}]}"
                        : "",
                    node.isEmpty() ? "" : "{id: street, importLimitKw: 20}")
                .getBytes(StandardCharsets.UTF_8));
    Horizon day = grid.horizon();
    double[] unlimited = RunConditions.of(day).each(Double.POSITIVE_INFINITY);
    List<Household> fleet = new ArrayList<>();
    for (int n = 0; n < 4; n++) {
      List<Device> devices = new ArrayList<>();
      if (n > 0) {
        devices.add(
            new Ev(
                "car",
                day.startOf(random.nextInt(2)),
                day.startOf(random.nextInt(4, 7)),
                random.nextInt(3, 14),
                7,
                null,
                rules ? ChargerRules.of(3, 2) : null));
      }
      if (n > 0 && random.nextBoolean()) {
        devices.add(new Battery("battery", 3, 3, tariffs ? 0.9 : 1, 1, new Storage(6, 3, 0, 3, 0)));
      }
      if (tariffs) {
        devices.add(
            new Fuse(
                unlimited,
                unlimited,
                series(random, -3, 2),
                new Tariff(series(random, 0.1, 0.5), series(random, 0, rules ? 0.25 : 0.1))));
      }
      fleet.add(new Household("home-" + n, devices, n % 2 == 0 ? "" : node));
    }
    return new Instance(grid, fleet);
  }

  private static double[] series(SplittableRandom random, double least, double most) {
    return random.doubles(6, least, most).toArray();
  }

  private static double optimum(Grid grid, List<Household> fleet) {
    return new CentralModel(grid, fleet, CentralModel.Losses.EXACT).optimum().cost();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void bothMethodsReachTheOptimumUnderCommitments(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Instance problem = problem(random, false, false);
    Grid grid = problem.grid();
    for (int node = 0; node <= grid.network().size(); node++) {
      double[] above = series(random, -0.1, seed % 4 == 0 ? 1000 : 0.3);
      double[] below =
          Arrays.stream(above)
              .map(price -> Math.max(-price, random.nextDouble(-0.2, 0.3)))
              .toArray();
      grid =
          grid.with(
              new FlowCommitment(
                  "promise " + node, node, series(random, -8, 15), above, below, false, 0));
    }
    double best = optimum(grid, problem.households());
    for (Method method : List.of(Method.CHAIN, Method.NEWTON)) {
      PlainRun run =
          new PlainRun(
              grid, new PlainHouseholds(grid, problem.households(), terms(method)), terms(method));
      assertThat(run.adopted().orElseThrow(() -> new AssertionError(run.end())).plan().cost())
          .as(method.label())
          .isCloseTo(best, within(1e-4 * Math.max(1, Math.abs(best))));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachStepCostsWhatAHardLimitWouldAndNoMoreCanBeHad(long seed) {
    Instance problem = problem(new SplittableRandom(seed), false, false);
    Grid grid = problem.grid();
    OfferAsked asked =
        new OfferAsked(
            grid.network().size(),
            2,
            2,
            seed % 3 == 0,
            seed % 4 == 0 ? (Double) 9.0 : null,
            List.of(),
            2);
    Terms terms = terms(seed % 2 == 0 ? Method.CHAIN : Method.NEWTON).forOffer(asked);
    PlainRun run = new PlainRun(grid, problem.plainHouseholds(terms), terms);
    assertThat(run.end()).isInstanceOf(Step.Offer.class);
    OfferCurve curve = ((Step.Offer) run.end()).curve();

    for (OfferStep step : curve.steps()) {
      assertThat(step.cost())
          .isCloseTo(costHolding(problem, asked, curve, step.kw()), within(1e-3));
    }
    assertThat(costHolding(problem, asked, curve, curve.mostKw() + 0.01)).isGreaterThan(500);
  }

  private static double costHolding(
      Instance problem, OfferAsked asked, OfferCurve curve, double stepKw) {
    double[] kw = new double[6];
    double[] price = new double[6];
    asked
        .window()
        .forEach(
            t -> {
              kw[t] = asked.heldKw(stepKw, t, curve.free().flowKw());
              price[t] = 1e5;
            });
    return optimum(
        problem
            .grid()
            .with(
                new FlowCommitment(
                    "step",
                    asked.node(),
                    kw,
                    asked.up() ? new double[6] : price,
                    asked.up() ? price : new double[6],
                    false,
                    0)),
        problem.households());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noHouseholdsBillLessItsCompensationIsAboveItsCostAlone(long seed) {
    boolean rules = seed % 3 == 0;
    Instance problem = problem(new SplittableRandom(seed), true, rules);
    Grid grid = problem.grid();
    PlainHouseholds fleet = problem.plainHouseholds(terms(Method.AUTO));
    PlainRun run = new PlainRun(grid, fleet, terms(Method.AUTO));
    double best = optimum(grid, problem.households());
    assertThat(run.adopted().orElseThrow(() -> new AssertionError(run.end())).plan().cost())
        .isBetween(best - 1e-4, best + (rules ? 0.02 : 1e-4) * Math.max(1, Math.abs(best)));

    Grid free =
        GridFile.parse(
            "grid",
            "{horizon: {start: '2030-01-01T00:00Z', step: PT1H, periods: 6}, connection: {exportLimitKw: 100}}"
                .getBytes(StandardCharsets.UTF_8));
    for (int n = 0; n < problem.households().size(); n++) {
      Household home = problem.households().get(n);
      Statement own =
          home.statement(RunConditions.of(grid.horizon()), fleet.schedules().get(n)).orElseThrow();
      assertThat(own.compensation()).isNotNegative();
      assertThat(own.bill() - own.compensation())
          .isCloseTo(
              optimum(free, List.of(new Household(home.id(), home.devices()))), within(1e-4));
    }
  }
}
