package io.hushgrid.planning.master;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.schemas.message.Cut;
import java.util.Arrays;

/** Writes the fleet's bounds and cuts into a supply model. */
final class CutRows {
  private final Solver solver;
  private final SupplyModel supply;

  // Most cuts cover a few runs of periods. Over running totals, a run takes two coefficients
  // however long it is.
  private final MPVariable[] runningTotals;

  CutRows(Solver solver, SupplyModel supply, FleetBounds fleet) {
    this.solver = solver;
    this.supply = supply;
    double unit = supply.scale().kw();
    runningTotals = new MPVariable[fleet.periods()];
    for (int t = 0; t < runningTotals.length; t++) {
      supply.aggregate(t).setBounds(fleet.leastKw()[t] / unit, fleet.mostKw()[t] / unit);
      runningTotals[t] = solver.variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
      MPConstraint step = solver.row(0, 0);
      step.setCoefficient(runningTotals[t], 1);
      step.setCoefficient(supply.aggregate(t), -1);
      if (t > 0) {
        step.setCoefficient(runningTotals[t - 1], -1);
      }
    }
    runningTotals[runningTotals.length - 1].setBounds(
        fleet.leastTotal() / unit, fleet.mostTotal() / unit);
  }

  MPConstraint add(Cut cut) {
    double[] normal = cut.normal();
    double[] steps = new double[normal.length];
    Arrays.setAll(steps, t -> normal[t] - (t + 1 < normal.length ? normal[t + 1] : 0));
    boolean overTotals = nonzeros(steps) < nonzeros(normal) - 1;
    double[] coefficients = overTotals ? steps : normal;
    MPConstraint row = solver.row(Double.NEGATIVE_INFINITY, cut.bound() / supply.scale().kw());
    for (int t = 0; t < normal.length; t++) {
      if (coefficients[t] != 0) {
        row.setCoefficient(overTotals ? runningTotals[t] : supply.aggregate(t), coefficients[t]);
      }
    }
    return row;
  }

  private static long nonzeros(double[] coefficients) {
    return Arrays.stream(coefficients).filter(value -> value != 0).count();
  }
}
