package io.hushgrid.planning.master;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.schemas.message.Cut;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Writes the fleet's limits and cuts into a supply model. */
final class CutRows {
  private final Solver solver;
  private final SupplyModel supply;
  // Most cuts cover a few runs of periods. Over running totals, a run takes two coefficients
  // however long it is.
  private final Map<Integer, MPVariable[]> runningTotals = new HashMap<>();

  CutRows(Solver solver, SupplyModel supply, NodeFleets fleet) {
    this.solver = solver;
    this.supply = supply;
    supply.limitAgents();
    fleet.byNode().forEach(this::limit);
  }

  private void limit(int node, FleetLimits fleet) {
    double unit = supply.scale().kw();
    MPVariable[] totals = new MPVariable[fleet.periods()];
    for (int t = 0; t < totals.length; t++) {
      totals[t] = solver.variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
      MPConstraint step = solver.row(0, 0);
      step.setCoefficient(totals[t], 1);
      step.setCoefficient(supply.aggregate(node, t), -1);
      if (t > 0) {
        step.setCoefficient(totals[t - 1], -1);
      }
    }
    totals[totals.length - 1].setBounds(fleet.leastTotal() / unit, fleet.mostTotal() / unit);
    runningTotals.put(node, totals);
  }

  MPConstraint add(Cut cut) {
    double[] normal = cut.normal();
    double[] steps = new double[normal.length];
    Arrays.setAll(steps, t -> normal[t] - (t + 1 < normal.length ? normal[t + 1] : 0));
    boolean overTotals = nonzeros(steps) < nonzeros(normal) - 1;
    double[] coefficients = overTotals ? steps : normal;
    double unit = cut.costWeight() == 0 ? supply.scale().kw() : supply.scale().money();
    MPConstraint row = solver.row(Double.NEGATIVE_INFINITY, cut.bound() / unit);
    for (int t = 0; t < normal.length; t++) {
      if (coefficients[t] != 0) {
        row.setCoefficient(
            overTotals
                ? requireNonNull(runningTotals.get(cut.node()))[t]
                : supply.aggregate(cut.node(), t),
            coefficients[t] * supply.scale().kw() / unit);
      }
    }
    if (cut.costWeight() != 0) {
      row.setCoefficient(supply.ownCost(cut.node()), -cut.costWeight());
    }
    return row;
  }

  private static long nonzeros(double[] coefficients) {
    return Arrays.stream(coefficients).filter(value -> value != 0).count();
  }
}
