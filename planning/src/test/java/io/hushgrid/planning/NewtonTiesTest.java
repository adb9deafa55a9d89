package io.hushgrid.planning;

import static io.hushgrid.planning.IdealFleets.AUTO;
import static io.hushgrid.planning.IdealFleets.car;
import static io.hushgrid.planning.IdealFleets.each;
import static io.hushgrid.planning.IdealFleets.hourly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Among plans of equal cost: early, in one piece, and with no needless cycling. All worked by hand.
 */
class NewtonTiesTest {
  private static final Terms NEWTON = AUTO.withMethod(Method.NEWTON);

  private static List<double[]> optimalKw(
      Grid grid, List<Household> fleet, Terms terms, double cost) {
    PlainHouseholds plain = new PlainHouseholds(grid, fleet, terms);
    Step.Adopt end = new PlainRun(grid, plain, terms).adopted().orElseThrow();

    assertThat(end.status()).isEqualTo(Status.OPTIMAL);
    assertThat(end.plan().cost()).isCloseTo(cost, within(2e-6 * Math.max(1, cost)));
    return plain.schedules().stream().flatMap(List::stream).map(DeviceSchedule::kw).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void carsFillALimitFromTheStart(int protocol) {
    List<Household> fleet = List.of(car(0, 8, 12, 7, ""), car(0, 8, 13, 7, ""));

    List<double[]> kw =
        optimalKw(hourly(8, 0.2, 10), fleet, NEWTON.withProtocol(Protocol.of(protocol)), 5);

    assertThat(each(8, t -> kw.get(0)[t] + kw.get(1)[t]))
        .containsExactly(new double[] {10, 10, 5, 0, 0, 0, 0, 0}, within(0.1));
  }

  @Test
  void aRestartAmongTheTiesStillEndsEarly() {
    Instance problem =
        new Instance(hourly(8, 0.2, 10), List.of(car(0, 8, 12, 7, ""), car(0, 8, 13, 7, "")));
    int rounds = new SteppedRun(problem, NEWTON).rounds();

    SteppedRun run =
        new SteppedRun(problem, NEWTON, Integer.MAX_VALUE, round -> round == rounds - 4);

    IdealFleets.assertOptimal(run, 5);
    assertThat(Arrays.stream(run.adopted().plan().aggregateKw(), 3, 8).sum()).isLessThan(0.5);
  }

  @Test
  void aTieNeverOutweighsASmallSaving() {
    Grid flat = hourly(6, 0.2, 50);
    double[] zero = new double[6];
    Connection link =
        new Connection(each(6, t -> t == 5 ? 0.19999 : 0.2), each(6, t -> 50), zero, zero, 0, 0);

    List<double[]> kw =
        optimalKw(
            flat.withSupply(link, List.of()),
            List.of(car(0, 6, 9, 7, ""), car(0, 6, 9, 7, "")),
            NEWTON,
            3.6 - 14e-5);

    assertThat(kw.get(0)[5]).isGreaterThan(6.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 30})
  void carsWithALeastPowerChargeEarlyInOnePiece(int count) {
    Grid flat = hourly(10, 0, 1000);
    double[] zero = new double[10];
    Connection link =
        new Connection(
            each(10, t -> t == 1 || t > 7 ? 0.3 : 0.1), each(10, t -> 1000), zero, zero, 0, 0);
    Device car =
        new Ev(
            "car",
            flat.horizon().start(),
            flat.horizon().end(),
            18,
            7,
            null,
            ChargerRules.of(4, -1));
    List<Household> fleet = Collections.nCopies(count, new Household("home", List.of(car)));

    assertThat(optimalKw(flat.withSupply(link, List.of()), fleet, AUTO, 1.8 * count))
        .allSatisfy(
            kw ->
                assertThat(IntStream.range(0, 10).filter(t -> kw[t] > 1e-4))
                    .containsExactly(2, 3, 4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.92})
  void batteriesTakeTheSunAsItComesAndDoNotFeedEachOther(double efficiency) {
    Grid grid = hourly(8, 0.25, 100);
    grid =
        grid.withLoads(
            each(8, t -> 0.6),
            each(8, t -> t >= 2 && t < 6 ? 4.6 : 0),
            grid.reserveKwPerAbsentAgent(),
            List.of());
    List<Household> fleet =
        DoubleStream.of(5, 1)
            .<Device>mapToObj(
                kwh ->
                    new Battery(
                        "store", 4, 4, efficiency, efficiency, new Storage(6, kwh, 0, kwh, 0)))
            .map(battery -> new Household("home", List.of(battery)))
            .toList();

    List<double[]> kw = optimalKw(grid, fleet, AUTO, 0);

    double[] crossingKw =
        each(
            8,
            t ->
                Math.max(
                    0,
                    Math.min(
                        Math.max(kw.get(0)[t], kw.get(1)[t]),
                        -Math.min(kw.get(0)[t], kw.get(1)[t]))));
    assertThat(Arrays.stream(crossingKw).sum()).isLessThan(0.05);
    assertThat(kw.get(0)[2] + kw.get(1)[2]).isCloseTo(4, within(0.05));
  }
}
