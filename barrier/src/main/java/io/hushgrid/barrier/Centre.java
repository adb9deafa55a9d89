package io.hushgrid.barrier;

import java.util.Arrays;

/** The centre of a program at some costs. */
public final class Centre {
  private static final double FEASIBLE = 1e-8;

  private final Barrier program;
  private final double[] costs;
  private final InteriorPoint point;
  private final double[] values;

  Centre(Barrier program, double[] costs, InteriorPoint point) {
    this.program = program;
    this.costs = costs;
    this.point = point;
    values = program.forced.clone();
    for (int j = 0; j < program.free.length; j++) {
      values[program.free[j]] = point.value(j);
    }
  }

  /** Whether it meets the rows. If not, the program is empty or the search has failed. */
  public boolean isFeasible() {
    return point.miss < FEASIBLE;
  }

  /** A variable's value. */
  public double value(int variable) {
    return values[variable];
  }

  /** Every variable's value. */
  public double[] values() {
    return values.clone();
  }

  /** What one more of a row's value would cost. */
  public double multiplier(int row) {
    return point.multipliers[program.positionOfRow[row]];
  }

  /** The minimum, with the barrier. Each slack counts as a fraction of its variable's range. */
  public double smoothedCost() {
    double cost = 0;
    for (int j = 0; j < values.length; j++) {
      cost += costs[j] * values[j];
    }
    for (int j = 0; j < program.free.length; j++) {
      double range = program.most[j] - program.least[j];
      double move = point.value(j) - point.squares.origin()[j];
      // StrictMath, because an agent must find the same answers after a restart on another machine.
      cost +=
          point.squares.cost()[j] * move * move
              - point.weight
                  * program.softness[j]
                  * StrictMath.log(point.below[j] / range * point.above[j] / range);
    }
    return cost;
  }

  /**
   * A value that no solution of a linear program goes below at these costs, however inexact the
   * centre is.
   */
  public double lowerBound(double[] otherCosts) {
    // The multipliers that leave the least reduced cost on variables with room are often better
    // than the centre's own.
    double[] fitted = new double[program.values.length];
    for (int j = 0; j < program.free.length; j++) {
      program.add(
          j,
          point.scaling[j] * (otherCosts[program.free[j]] - program.times(j, point.multipliers)),
          fitted);
    }
    point.normal.solve(fitted);
    Arrays.setAll(fitted, i -> fitted[i] + point.multipliers[i]);
    double own = lowerBound(otherCosts, point.multipliers);
    double other = lowerBound(otherCosts, fitted);
    return other > own ? other : own;
  }

  private double lowerBound(double[] otherCosts, double[] multipliers) {
    double byRows = 0;
    double byLimits = 0;
    for (int i = 0; i < program.values.length && !isFeasible(); i++) {
      byRows += program.values[i] * multipliers[i];
    }
    for (int j = 0; j < values.length; j++) {
      double fixed = Double.isNaN(program.forced[j]) ? 0 : otherCosts[j] * values[j];
      byRows += fixed;
      byLimits += fixed;
    }
    for (int j = 0; j < program.free.length; j++) {
      double cost = otherCosts[program.free[j]];
      double reduced = cost - program.times(j, multipliers);
      // Where rows depend on each other, their multipliers are large and would magnify rounding in
      // the rows' values. Counting from a point that meets them avoids that.
      byRows +=
          isFeasible()
              ? cost * point.value(j)
                  - Math.abs(reduced) * (reduced > 0 ? point.below[j] : point.above[j])
              : reduced * (reduced > 0 ? program.least[j] : program.most[j]);
      byLimits += cost * (cost > 0 ? program.least[j] : program.most[j]);
    }
    return byRows > byLimits ? byRows : byLimits;
  }

  /**
   * Adds the derivatives of some outputs, each a sum of variables that has a price.
   *
   * @param output the output that each variable is in
   * @param factor each variable's coefficient there, which may be 0
   * @param tilt the part of each variable's cost that is in proportion to the weight
   * @param slope takes the lower triangle of minus the derivative in the outputs' prices
   * @param drift takes the weight times the derivative in the weight
   */
  public void addDerivatives(
      int[] output, double[] factor, double[] tilt, double[][] slope, double[] drift) {
    double[][] rows = new double[program.values.length][drift.length];
    int[] ends = new int[rows.length];
    double[] pull = new double[program.free.length];
    double[] rowPull = new double[rows.length];
    for (int j = 0; j < pull.length; j++) {
      int t = output[program.free[j]];
      double scaled = factor[program.free[j]] * point.scaling[j];
      pull[j] = point.weight * (1 / point.below[j] - 1 / point.above[j]) - tilt[program.free[j]];
      program.add(j, point.scaling[j] * pull[j], rowPull);
      slope[t][t] += factor[program.free[j]] * scaled;
      for (int k = program.columnStart[j]; k < program.columnStart[j + 1] && scaled != 0; k++) {
        rows[program.rowOf[k]][t] += program.coefficient[k] * scaled;
        ends[program.rowOf[k]] = Math.max(ends[program.rowOf[k]], t + 1);
      }
    }
    point.normal.solve(rowPull);
    for (int j = 0; j < pull.length; j++) {
      drift[output[program.free[j]]] +=
          factor[program.free[j]] * point.scaling[j] * (pull[j] - program.times(j, rowPull));
    }
    point.normal.forward(rows, ends);
    for (int i = 0; i < rows.length; i++) {
      for (int s = 0; s < ends[i]; s++) {
        if (rows[i][s] != 0) {
          Skyline.subtract(slope[s], rows[i][s], rows[i], 0, s + 1);
        }
      }
    }
  }
}
