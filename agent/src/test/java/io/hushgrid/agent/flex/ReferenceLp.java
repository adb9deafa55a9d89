package io.hushgrid.agent.flex;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A device written out from its documented rules, for a solver that the agent does not use. */
final class ReferenceLp implements AutoCloseable {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private final MPSolver solver;
  private final MPVariable[] kw;
  private final double hours;

  ReferenceLp(Device device, Horizon horizon) {
    Loader.loadNativeLibraries();
    solver = MPSolver.createSolver("CLP");
    kw = solver.makeNumVarArray(horizon.periods(), -NONE, NONE);
    hours = horizon.hours();
    // CLP fails on a matrix of zeros alone, so there is always this row, which binds nothing.
    row(-NONE, 1e6, t -> 1);
    if (device instanceof Flexible load) {
      bounds(t -> load.minKw()[t], t -> load.maxKw()[t]);
      row(load.energyKwh(), load.energyKwh(), t -> hours);
    } else if (device instanceof Ev car) {
      bounds(
          t -> 0,
          t -> car.maxKw() * plugged(car, horizon.startOf(t), horizon.startOf(t + 1)) / hours);
      row(
          car.energyKwh() - car.maxKw() * plugged(car, horizon.end(), car.departure()),
          car.energyKwh(),
          t -> hours);
    } else if (device instanceof WaterHeater tank) {
      bounds(t -> 0, t -> tank.maxKw());
      levels(tank.store(), tank.drawKwh(), 1, 1);
    } else if (device instanceof Battery battery) {
      bounds(t -> -battery.dischargeKw(), t -> battery.chargeKw());
      levels(
          battery.store(),
          new double[kw.length],
          battery.chargeEfficiency(),
          battery.dischargeEfficiency());
    } else if (device instanceof Polyhedron set) {
      bounds(t -> set.minKw()[t], t -> set.maxKw()[t]);
      IntStream.range(0, set.b().length).forEach(i -> row(-NONE, set.b()[i], t -> set.a()[i][t]));
    }
  }

  private static double plugged(Ev car, Instant from, Instant to) {
    long start = Math.max(from.getEpochSecond(), car.arrival().getEpochSecond());
    return (double)
            Math.max(0, Math.min(to.getEpochSecond(), car.departure().getEpochSecond()) - start)
        / 3600;
  }

  private void levels(Storage store, double[] draw, double charging, double discharging) {
    MPVariable[] stored = solver.makeNumVarArray(kw.length, -NONE, NONE);
    double kept = Math.pow(1 - store.lossPerHour(), hours);
    double idle = store.initialKwh();
    for (int t = 0; t < kw.length; t++) {
      for (double rate : new double[] {charging, 1 / discharging}) {
        MPConstraint atMost = solver.makeConstraint(-NONE, 0);
        atMost.setCoefficient(stored[t], 1);
        atMost.setCoefficient(kw[t], -rate);
      }
      idle = idle * kept - draw[t];
      double least =
          t == kw.length - 1 ? Math.max(store.minKwh(), store.finalKwh()) : store.minKwh();
      MPConstraint floor = solver.makeConstraint(least - idle, NONE);
      MPConstraint ceiling = solver.makeConstraint(-NONE, store.capacityKwh() - idle);
      for (int s = 0; s <= t; s++) {
        floor.setCoefficient(stored[s], hours * Math.pow(kept, t - s));
        ceiling.setCoefficient(kw[s], charging * hours * Math.pow(kept, t - s));
      }
    }
  }

  private void bounds(IntToDoubleFunction low, IntToDoubleFunction high) {
    IntStream.range(0, kw.length)
        .forEach(t -> kw[t].setBounds(low.applyAsDouble(t), high.applyAsDouble(t)));
  }

  private void row(double low, double high, IntToDoubleFunction coefficient) {
    MPConstraint row = solver.makeConstraint(low, high);
    IntStream.range(0, kw.length)
        .forEach(t -> row.setCoefficient(kw[t], coefficient.applyAsDouble(t)));
  }

  double support(double[] direction) {
    IntStream.range(0, kw.length)
        .forEach(t -> solver.objective().setCoefficient(kw[t], direction[t]));
    solver.objective().setMaximization();
    assertThat(solve()).isEqualTo(MPSolver.ResultStatus.OPTIMAL);
    return solver.objective().value();
  }

  /** Whether some allowed schedule is within 1e-7 kW of this one in every period. */
  boolean allows(double[] schedule) {
    double[] low = Arrays.stream(kw).mapToDouble(MPVariable::lb).toArray();
    double[] high = Arrays.stream(kw).mapToDouble(MPVariable::ub).toArray();
    bounds(t -> Math.max(low[t], schedule[t] - 1e-7), t -> Math.min(high[t], schedule[t] + 1e-7));
    boolean allowed = solve() == MPSolver.ResultStatus.OPTIMAL;
    bounds(t -> low[t], t -> high[t]);
    return allowed;
  }

  private MPSolver.ResultStatus solve() {
    MPSolverParameters parameters = new MPSolverParameters();
    parameters.setDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
    parameters.setDoubleParam(MPSolverParameters.DoubleParam.DUAL_TOLERANCE, 1e-10);
    solver.reset();
    return solver.solve(parameters);
  }

  @Override
  public void close() {
    solver.delete();
  }
}
