package io.hushgrid.local.backtest;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.local.run.RollingRoles;
import io.hushgrid.operator.metering.Deliveries;
import io.hushgrid.operator.rolling.Cadence;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.protocol.run.PlannedFlows;
import io.hushgrid.result.BacktestResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NodeDelivery;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a span through the rolling planner, the headroom and the readings of the services, beside
 * the same fleet with no plan. It keeps no run and no schedule.
 */
public final class Backtest {
  /**
   * Stands for the reserve of a grid that names none, which each run then takes from the last
   * plans.
   */
  public static final Function<Horizon, double[]> NO_STATED_RESERVE =
      span -> DoubleStream.generate(() -> Double.NaN).limit(span.periods()).toArray();

  /**
   * How it is played.
   *
   * @param forecast The grid as the runs see it, over the same span.
   * @param lookAhead The periods of a run.
   * @param every The periods from one run to the next.
   * @param terms How each run looks for its plan.
   * @param mishaps Who does not keep to the plan.
   */
  public record Setting(
      Grid forecast,
      int lookAhead,
      int every,
      Terms terms,
      Mishaps mishaps,
      int groupSize,
      Duration stayStep,
      boolean driverWins) {}

  /** Hears what happens, period by period. */
  public interface Witness {
    /** What one device has drawn in a period. */
    void drew(String agent, String device, int period, double kw);

    /** A period has been played. */
    void played(int period);
  }

  private final Grid grid;
  private final Horizon span;
  private final Setting setting;
  private final List<Household> truth;
  private final Drawings drawn;
  private final Drawings unplanned;
  private final Map<String, PlayedHome> homes = new LinkedHashMap<>();
  private final List<RealHome> unplannedHomes;
  private final RollingRoles roles;
  private final Deliveries deliveries = new Deliveries();
  private final boolean[][] running;
  private final List<String> failures = new ArrayList<>();
  private volatile Instant now;
  private @Nullable PlanInForce inForce;
  private int runs;
  private int failedRuns;

  /** A back-test of these households on the grid as it really was. */
  public Backtest(Grid grid, List<Household> households, Setting setting) {
    this.grid = grid;
    this.setting = setting;
    span = grid.horizon();
    now = span.start();
    Mishaps.Chosen chosen = setting.mishaps.among(households);
    truth = households.stream().map(home -> withTrueTimes(home, chosen)).toList();
    drawn = new Drawings(grid, households);
    unplanned = new Drawings(grid, households);
    for (Household home : households) {

      homes.put(home.id(), new PlayedHome(home, truth.get(homes.size()), span, chosen, drawn));
    }
    unplannedHomes = truth.stream().map(home -> new RealHome(home, span, unplanned)).toList();
    running = new boolean[grid.generators().size()][span.periods()];
    roles =
        new RollingRoles(
            setting.forecast,
            households,
            setting.terms,
            new RollingRoles.Hosted(
                setting.groupSize, setting.stayStep, setting.driverWins, chosen.offline()),
            (id, horizon) -> requireNonNull(homes.get(id)).known(horizon),
            () -> now);
  }

  private Household withTrueTimes(Household home, Mishaps.Chosen chosen) {
    Duration sooner = chosen.early().contains(home.id()) ? setting.mishaps.by() : Duration.ZERO;
    Duration shorter =
        chosen.leavingEarly().contains(home.id()) ? setting.mishaps.by() : Duration.ZERO;
    return new Household(
        home.id(),
        home.devices().stream()
            .map(
                device ->
                    device instanceof Ev car
                        ? new Ev(
                            car.id(),
                            car.arrival().minus(sooner),
                            Collections.max(
                                List.of(
                                    car.arrival().minus(sooner), car.departure().minus(shorter))),
                            car.energyKwh(),
                            car.maxKw(),
                            car.battery(),
                            car.rules())
                        : device)
            .toList(),
        home.node(),
        home.pool());
  }

  /** The households, with the times at which their cars really come and go. */
  public List<Household> truth() {
    return truth;
  }

  /** Plays the whole span, once. */
  public BacktestResult play(Witness witness) throws InterruptedException {
    Duration every = span.step().multipliedBy(setting.every);
    List<Grid> due = new ArrayList<>();
    // A run is due just before its horizon, and takes no time.
    Replanner planner =
        new Replanner(
            new Cadence(every, every, span.step(), setting.lookAhead, span.zone(), span.start()),
            this::forecastFor,
            new Runs(due),
            () -> now.minusMillis(1));
    for (int t = 0; t < span.periods(); t++) {
      int period = t;
      Horizon ahead = aheadOf(t);
      Deque<PlayedHome.Happening> happenings =
          homes.values().stream()
              .flatMap(home -> home.happenings(period).stream())
              .sorted(Comparator.comparing(PlayedHome.Happening::at))
              .collect(Collectors.toCollection(ArrayDeque::new));
      hear(happenings, ahead.start(), ahead);
      read(ahead);
      if (t % setting.every == 0) {
        planner.tick();
        run(due.remove(0));
      }
      hear(happenings, span.startOf(t + 1).minusSeconds(1), ahead);
      draw(t, ahead, witness);
      hear(happenings, span.startOf(t + 1), ahead);
      homes.values().forEach(home -> home.endPeriod(period));
      witness.played(t);
    }
    Plan without = new SpanSupply(grid, unplanned, null).plan();
    return new BacktestResult(
        grid,
        homes.size(),
        runs,
        failedRuns,
        failures,
        new SpanSupply(grid, drawn, running).plan(),
        drawn.requestedKwh,
        drawn.deliveredKwh,
        without,
        unplanned.deliveredKwh,
        new BacktestResult.Owed(
            drawn.bills,
            unplanned.bills,
            homes.keySet().stream().mapToDouble(roles::compensationOf).sum()),
        null);
  }

  private Horizon aheadOf(int period) {
    return span.part(period, Math.min(setting.lookAhead, span.periods() - period));
  }

  private Grid forecastFor(Horizon next) {
    Horizon ahead =
        aheadOf((int) Duration.between(span.start(), next.start()).dividedBy(span.step()));
    Grid part = SpanSupply.partOf(setting.forecast, ahead);
    return Double.isNaN(part.reserveKwPerAbsentAgent()[0])
        ? part.withLoads(part.baseLoadKw(), part.pvKw(), roles.reserveKw(ahead), part.network())
        : part;
  }

  /** Moves the clock on to a time, through all that happens until then. */
  private void hear(Deque<PlayedHome.Happening> happenings, Instant until, Horizon ahead) {
    while (!happenings.isEmpty() && !happenings.getFirst().at().isAfter(until)) {
      PlayedHome.Happening next = happenings.removeFirst();
      now = next.at();
      next.told().accept(roles.carried(), ahead);
    }
    now = until;
  }

  private void read(Horizon ahead) {
    List<DeviceReading> readings =
        homes.values().stream().flatMap(home -> home.readings(now).stream()).toList();
    for (DeviceReading.Fate fate : roles.carried().read(readings, ahead)) {
      if (fate.fault() != null) {
        throw new IllegalStateException("a true reading was refused: " + fate.problem());
      }
    }
  }

  private void run(Grid forecast) throws InterruptedException {
    Outcome outcome = roles.play(forecast);
    runs++;
    Plan plan = outcome.plan();
    if (plan != null) {
      inForce = new PlanInForce(forecast, plan);
    } else if (++failedRuns <= BacktestResult.MOST_FAILURES) {
      failures.add(span.format(now) + ": " + outcome.reason());
    }
  }

  private void draw(int t, Horizon ahead, Witness witness) {
    for (PlayedHome home : homes.values()) {
      if (!home.real.isEmpty()) {
        home.real
            .draw(t, home.wantedKw(roles.carried(), ahead))
            .forEach((device, kw) -> witness.drew(home.id, device, t, kw));
      }
    }
    for (RealHome home : unplannedHomes) {
      home.arrivals(t);
      if (!home.isEmpty()) {
        home.draw(t, home.usualKw(ahead));
      }
      home.departures(t);
    }
    if (inForce != null) {
      follow(inForce, t);
    }
  }

  /**
   * Runs the generators as planned, and notes the period's flow as metering would. Past the plan's
   * end, all stays as it last was.
   */
  private void follow(PlanInForce followed, int t) {
    Horizon horizon = followed.grid().horizon();
    int own =
        (int)
            Math.min(
                horizon.periods() - 1,
                Duration.between(horizon.start(), span.startOf(t)).dividedBy(span.step()));
    Plan plan = followed.plan();
    IntStream.range(0, running.length)
        .forEach(unit -> running[unit][t] = plan.generators().get(unit).on()[own]);
    double flowKw = new PlannedFlows(followed.grid(), plan).flowKw(0, own);
    double plannedKw = plan.aggregateKw()[own];
    deliveries.add(
        new Delivery(
            "",
            Bytes.EMPTY,
            span.startOf(t),
            span.step(),
            "",
            List.of(
                new NodeDelivery(
                    "",
                    homes.size(),
                    0,
                    drawn.totalKw(t),
                    plannedKw,
                    flowKw,
                    flowKw + drawn.totalKw(t) - plannedKw,
                    0))));
  }

  /** Collects the grids that the planner starts runs for. */
  private final class Runs implements Replanner.Runs {
    private final List<Grid> due;

    Runs(List<Grid> due) {
      this.due = due;
    }

    @Override
    public boolean busy() {
      return false;
    }

    @Override
    public Optional<PlanInForce> inForce() {
      return Optional.ofNullable(inForce);
    }

    @Override
    public void start(Grid next) {
      due.add(next);
    }

    @Override
    public boolean carriesPeak() {
      return setting.terms.protocol().hasFullGrid();
    }

    @Override
    public Grid withPeakSoFar(Grid next, @Nullable PlanInForce basis) {
      return deliveries.carryPeakInto(next, basis);
    }
  }
}
