package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.Plan;
import java.util.Arrays;

/**
 * The connection's quadratic cost, as tangents: the linear solvers would silently ignore the square
 * itself.
 */
final class QuadraticCost {
  private static final int COARSE_TANGENTS = 4;
  private static final int KEPT_EACH_SIDE = 3;

  private final Solver solver;
  private final Scale scale;
  private final double perKwSquared;
  private final MPVariable[] imports;
  private final MPVariable[] costs;
  private final Tangents tangents = new Tangents();

  QuadraticCost(Solver solver, Scale scale, Supply supply, MPVariable[] imports, Tangents seed) {
    this.solver = solver;
    this.scale = scale;
    this.perKwSquared = supply.bought.squarePrice * supply.hours;
    this.imports = imports;
    costs = new MPVariable[perKwSquared > 0 ? imports.length : 0];
    for (int t = 0; t < costs.length; t++) {
      costs[t] = solver.variable(0, Double.POSITIVE_INFINITY, 1);
      for (int i = 1; i <= COARSE_TANGENTS; i++) {
        touch(t, supply.bought.highestKw(t) * i / COARSE_TANGENTS);
      }
      for (double importKw : seed.at(t)) {
        touch(t, importKw);
      }
    }
  }

  /**
   * Adds tangents if the last solution's cost is understated by more than the tolerance, and says
   * whether it did.
   */
  boolean refine(double tolerance) {
    double[] importKw = new double[costs.length];
    double[] error = new double[costs.length];
    for (int t = 0; t < costs.length; t++) {
      importKw[t] = imports[t].solutionValue() * scale.kw();
      error[t] =
          perKwSquared * importKw[t] * importKw[t] - costs[t].solutionValue() * scale.money();
    }
    if (Arrays.stream(error).sum() <= tolerance) {
      return false;
    }
    boolean added = false;
    for (int t = 0; t < costs.length; t++) {
      if (error[t] > tolerance / costs.length && error[t] > 2e-9 * scale.money()) {
        added |= touch(t, importKw[t]);
      }
    }
    return added;
  }

  void touchAround(Plan plan, double moveKw) {
    for (int t = 0; t < costs.length; t++) {
      touch(t, plan.importKw()[t]);
      for (double kw = moveKw / 4; kw > 0 && kw < 8 * moveKw; kw *= 2) {
        touch(t, plan.importKw()[t] - kw);
        touch(t, plan.importKw()[t] + kw);
      }
    }
  }

  /** The tangents around a plan's imports. */
  Tangents near(Plan plan) {
    Tangents near = new Tangents();
    for (int t = 0; t < costs.length; t++) {
      near.addNear(tangents, t, plan.importKw()[t], KEPT_EACH_SIDE);
    }
    return near;
  }

  private boolean touch(int t, double importKw) {
    if (importKw <= 0 || !tangents.at(t).add(importKw)) {
      return false;
    }
    MPConstraint row =
        solver.row(-perKwSquared * importKw * importKw / scale.money(), Double.POSITIVE_INFINITY);
    row.setCoefficient(costs[t], 1);
    row.setCoefficient(imports[t], -scale.price(2 * perKwSquared * importKw));
    return true;
  }
}
