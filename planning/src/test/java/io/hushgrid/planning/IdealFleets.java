package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.problems.Evs;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Problems of ideal devices, for the tests of chain. */
final class IdealFleets {
  static final Terms AUTO =
      new Terms(
          Method.AUTO,
          1e-6,
          0.01,
          0.1,
          Neighbours.AUTO,
          null,
          Duration.ofMinutes(1),
          Duration.ofMinutes(1),
          Protocol.LATEST);

  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  private IdealFleets() {}

  static double[] each(int periods, IntToDoubleFunction value) {
    return IntStream.range(0, periods).mapToDouble(value).toArray();
  }

  /** Generated cars with no base load, at these prices and under a limit. */
  static Instance cars(int agents, long seed, IntToDoubleFunction price, double limitKw) {
    Instance cars = Evs.generate(agents, seed, Instance.DEFAULT_DAY);
    double[] zero = new double[96];
    Connection link = new Connection(each(96, price), each(96, t -> limitKw), zero, zero, 0, 0);
    return new Instance(
        new Grid(cars.grid().horizon(), zero, zero, zero, link, List.of()), cars.households());
  }

  static Instance withShortfallPrice(Instance problem, double pricePerKwh) {
    Grid grid = problem.grid();
    return new Instance(
        new Grid(
            grid.horizon(),
            grid.baseLoadKw(),
            grid.pvKw(),
            grid.reserveKwPerAbsentAgent(),
            grid.connection(),
            grid.generators(),
            pricePerKwh,
            grid.network(),
            ""),
        problem.households());
  }

  static Instance withLink(Instance problem, UnaryOperator<Connection> change) {
    Grid grid = problem.grid();
    return new Instance(
        grid.withSupply(change.apply(grid.connection()), grid.generators()), problem.households());
  }

  static CentralModel.Result optimum(Instance problem) {
    return new CentralModel(problem.grid(), problem.households()).optimum();
  }

  /** Some hours at one price under a limit, with no load and no sun. */
  static Grid hourly(int periods, double price, double limitKw) {
    double[] zero = new double[periods];
    return new Grid(
        new Horizon(START, Duration.ofHours(1), periods, ZoneOffset.UTC),
        zero,
        zero,
        zero,
        new Connection(each(periods, t -> price), each(periods, t -> limitKw), zero, zero, 0, 0),
        List.of());
  }

  static Household car(int fromHour, int toHour, double kwh, double kw, String node) {
    Device car =
        new Ev(
            "car", START.plusSeconds(3600L * fromHour), START.plusSeconds(3600L * toHour), kwh, kw);
    return new Household("home", List.of(car), node);
  }

  /** The run found the centralised optimum, and logged no bound above it. */
  static void assertOptimal(SteppedRun run, double cost) {
    double margin = 1.1e-6 * Math.max(1, Math.abs(cost));
    assertThat(run.adopted().status()).isEqualTo(Status.OPTIMAL);
    assertThat(run.adopted().plan().cost()).isCloseTo(cost, within(margin));
    assertThat(run.highestBound()).isLessThan(cost + margin / 10);
  }
}
