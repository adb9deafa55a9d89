package io.hushgrid.result;

import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The headline figures of a plan, beside those of a baseline.
 *
 * @param grid The operator's problem.
 * @param plan The plan.
 * @param baseline What happens without a plan; null while the run goes on.
 * @param agentsLeftOut The agents for which the grid reserves power.
 * @param idle Whether batteries idle in the baseline. If not, every device draws as early as it
 *     can.
 */
public record Figures(
    Grid grid, Plan plan, @Nullable Baseline baseline, int agentsLeftOut, boolean idle) {

  /** The figures of a run's plan, if it has one, against the fairest baseline that is known. */
  public static Optional<Figures> of(RunResult result) {
    return result
        .idleBaseline()
        .map(idle -> of(result, idle, true))
        .orElseGet(() -> asRecorded(result));
  }

  /** The same against the baseline that the run's outcome states. */
  static Optional<Figures> asRecorded(RunResult result) {
    return of(result, result.outcome().map(ended -> ended.result().baseline()).orElse(null), false);
  }

  private static Optional<Figures> of(RunResult result, @Nullable Baseline baseline, boolean idle) {
    int leftOut = result.outcome().map(ended -> ended.turnout().agentsLeftOut()).orElse(0);
    Grid grid = result.announcement().grid();
    return result.plan().map(plan -> new Figures(grid, plan, baseline, leftOut, idle));
  }

  /** What the baseline is, in words. */
  public String baselineName() {
    return idle
        ? "cars charging at once, thermostats holding their level and batteries idle"
        : "every device drawing as early as it can";
  }

  /** The PV at the root and at all nodes. */
  public double[] pvKw() {
    return series(
        t -> grid.pvKw()[t] + grid.network().stream().mapToDouble(node -> node.pvKw()[t]).sum());
  }

  /** What {@link #peakKw} is the peak of: the import, or on an island the load. */
  public String peakName() {
    return grid.connection() == null ? "load" : "import";
  }

  /** The plan's peak. */
  public double peakKw() {
    return peakOf(plan);
  }

  /** The baseline's peak, where it is known. */
  public OptionalDouble baselinePeakKw() {
    if (baseline != null && baseline.plan() != null) {
      return OptionalDouble.of(peakOf(baseline.plan()));
    }
    return baseline != null && grid.connection() == null
        ? DoubleStream.of(loadKw(baseline.aggregateKw())).max()
        : OptionalDouble.empty();
  }

  /** The baseline's cost, if any supply serves it. */
  public OptionalDouble baselineCost() {
    return baseline == null || baseline.plan() == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(baseline.plan().cost());
  }

  /** How much less the plan costs than the baseline. */
  public OptionalDouble saving() {
    return baselineCost().stream().map(cost -> cost - plan.cost()).findAny();
  }

  /**
   * The saving as a fraction of the baseline's cost, which means something only while both cost
   * money.
   */
  public OptionalDouble savingFraction() {
    return baselineCost().stream()
        .filter(cost -> cost > 1e-6 && plan.cost() >= 0)
        .map(cost -> 1 - plan.cost() / cost)
        .findAny();
  }

  /** Whether the grid could not serve the baseline as it stands. */
  public boolean baselineBreaksLimits() {
    return baseline != null && !baseline.withinLimits();
  }

  /** The load that cannot be moved, with the reserve for agents left out. */
  public double[] fixedKw() {
    return series(
        t ->
            grid.baseLoadKw()[t]
                + grid.network().stream().mapToDouble(node -> node.baseLoadKw()[t]).sum()
                + agentsLeftOut * grid.reserveKwPerAbsentAgent()[t]);
  }

  /** The whole load, if the fleet draws this. */
  public double[] loadKw(double[] fleetKw) {
    double[] fixed = fixedKw();
    return series(t -> fixed[t] + fleetKw[t]);
  }

  /** The PV that is not curtailed. Spill is charged to PV before any generator. */
  public double[] pvUsedKw() {
    double[] load = loadKw(plan.aggregateKw());
    // What the other sources leave of the load, which counts the nodes' PV too.
    return series(
        t ->
            Math.max(
                0,
                load[t]
                    - plan.importKw()[t]
                    + plan.exportKw()[t]
                    - plan.generators().stream().mapToDouble(unit -> unit.kw()[t]).sum()));
  }

  /** The energy of a power in each period. */
  public double kwh(double[] kw) {
    return DoubleStream.of(kw).sum() * grid.horizon().hours();
  }

  private double peakOf(Plan some) {
    return DoubleStream.of(grid.connection() == null ? loadKw(some.aggregateKw()) : some.importKw())
        .max()
        .orElse(0);
  }

  private double[] series(IntToDoubleFunction value) {
    return IntStream.range(0, grid.horizon().periods()).mapToDouble(value).toArray();
  }
}
