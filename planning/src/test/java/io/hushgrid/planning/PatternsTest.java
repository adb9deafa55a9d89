package io.hushgrid.planning;

import static io.hushgrid.planning.IdealFleets.AUTO;
import static io.hushgrid.planning.IdealFleets.each;
import static io.hushgrid.planning.IdealFleets.hourly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.problems.check.CheckedPlan;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Terms;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A few devices with rules take turns. The costs are worked by hand, or are the centralised
 * model's.
 */
class PatternsTest {
  private static final int PERIODS = 10;
  private static final double[] PRICES = {0.31, 0.25, 0.2, 0.14, 0.11, 0.1, 0.13, 0.19, 0.24, 0.3};

  private static Grid limited(double limitKw, Double overloadPrice) {
    double[] zero = new double[PERIODS];
    Connection link = new Connection(PRICES, each(PERIODS, t -> limitKw), zero, zero, 0, 0);
    return hourly(PERIODS, 0, 0)
        .withSupply(link.withImportLimit(link.importLimitKw(), overloadPrice), List.of());
  }

  private static List<Household> fleet(int count, IntFunction<Device> device) {
    return IntStream.range(0, count)
        .mapToObj(n -> new Household("home-" + n, List.of(device.apply(n))))
        .toList();
  }

  private static List<Household> washers(int count, Horizon day) {
    return fleet(
        count, n -> new Appliance("wash", new double[] {2, 2}, day.start(), day.end(), null));
  }

  /** The plan's cost, once its schedules are seen to keep every rule and to cost that. */
  private static double checkedCost(Grid grid, List<Household> fleet, Terms terms) {
    PlainHouseholds plain = new PlainHouseholds(grid, fleet, terms);
    PlainRun run = new PlainRun(grid, plain, terms);
    Plan plan = run.adopted().orElseThrow(() -> new AssertionError(run.end())).plan();
    CheckedPlan checked = CheckedPlan.of(new Instance(grid, fleet), plan, plain.schedules());

    assertThat(checked.faults()).isEmpty();
    assertThat(checked.cost())
        .isCloseTo(plan.cost(), within(1e-5 * Math.max(1, Math.abs(plan.cost()))));
    assertThat(run.answers().size()).isLessThanOrEqualTo(80);
    assertThat(run.logged(PlanFound.class))
        .allSatisfy(found -> assertThat(plan.cost()).isLessThan(found.plan().cost() + 1e-4));
    return plan.cost();
  }

  @Test
  void appliancesFillEveryPlaceUnderALimit() {
    Grid grid = limited(4, null);

    assertThat(checkedCost(grid, washers(10, grid.horizon()), AUTO))
        .isCloseTo(4 * Arrays.stream(PRICES).sum(), within(1e-6));
  }

  @Test
  void oneTooManyFailsWithAdvice() {
    Grid grid = limited(5, null);

    assertThat(PlainRuns.play(grid, washers(11, grid.horizon()), AUTO).end())
        .isInstanceOfSatisfying(
            Step.Fail.class, fail -> assertThat(fail.reason()).contains("overloadPricePerKwh"));
  }

  @Test
  void aSteepOverloadPriceIsNotPaidWhereTurnsAvoidIt() {
    Grid grid = limited(5, 1e6);

    // Two at a time, in the eight cheapest hours.
    assertThat(checkedCost(grid, washers(8, grid.horizon()), AUTO))
        .isCloseTo(4 * Arrays.stream(PRICES, 1, 9).sum(), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void chargersWithALeastPowerShareATightLimit(int maxStarts) {
    Grid grid = limited(16, null);
    List<Household> fleet =
        fleet(
            7,
            n ->
                new Ev(
                    "car",
                    grid.horizon().start(),
                    grid.horizon().end(),
                    12 + 1.5 * n,
                    11,
                    null,
                    ChargerRules.of(4.1, maxStarts)));
    double bound = new CentralModel(grid, fleet, CentralModel.Losses.RELAXED).optimum().cost();

    assertThat(checkedCost(grid, fleet, AUTO)).isBetween(bound - 1e-4, 1.02 * bound);
  }

  @Test
  void aCarThatCannotFitGoesShortAtItsPriceHoweverSteep() {
    Grid grid =
        IdealFleets.withShortfallPrice(new Instance(limited(6, null), List.of()), 1e6).grid();
    // One at a time at 4 kW, they could take 40 kWh in ten hours, and a little in their last
    // periods.
    List<Household> fleet =
        fleet(
            4,
            n ->
                new Ev(
                    "car",
                    grid.horizon().start(),
                    grid.horizon().end(),
                    14,
                    4,
                    null,
                    ChargerRules.of(4, -1)));

    assertThat(checkedCost(grid, fleet, AUTO)).isBetween(8e6, 12.1e6);
  }

  @Test
  void underProtocolTwoTheCheapestAttemptIsTaken() {
    Grid grid = limited(9, 0.5);
    List<Household> fleet = washers(9, grid.horizon());

    // All in the same two hours, as the first attempt has them, would pay 9 for the overload alone.
    assertThat(checkedCost(grid, fleet, AUTO.withProtocol(Protocol.V2)))
        .isLessThan(9 + 18 * (0.11 + 0.1) - 1);
  }
}
