package io.hushgrid.barrier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A primal-dual search for the centre. It starts afresh each time, and need not start feasible. */
final class InteriorPoint {
  private static final int MAX_STEPS = 120;
  private static final double CENTRED = 1e-6;
  private static final double FEASIBLE = 1e-10;
  private static final double TO_BOUNDARY = 0.99;

  final double weight;

  /**
   * The slacks of the two limits. They are kept apart from the value, whose digits a small slack
   * would be lost in.
   */
  final double[] below;

  final double[] above;
  final double[] multipliers;

  /** The inverse of the barrier's second derivative. */
  final double[] scaling;

  final Skyline normal;
  final Barrier.Squares squares;

  /** By how much the worst row is missed, as a fraction of the widest range. */
  double miss;

  private final Barrier program;
  private final List<Barrier.Response> responses;
  private final double[] costs;
  private final double[] lowerDual;
  private final double[] upperDual;
  private final double[] residual;
  private final double[] move;
  private final double[] lowerMove;
  private final double[] upperMove;
  private final double[] rowMove;
  private final double[] overBelow;
  private final double[] overAbove;
  private final double[] scratch;
  private final ColumnProducts columnProducts;
  private final boolean linear;
  private double widest = 1;

  InteriorPoint(
      Barrier program,
      double[] allCosts,
      Barrier.Squares squares,
      double weight,
      List<Barrier.Response> responses) {
    this.program = program;
    this.weight = weight;
    this.squares = squares;
    this.responses = responses;
    int size = program.free.length;
    costs = new double[size];
    below = new double[size];
    lowerDual = new double[size];
    scaling = new double[size];
    residual = new double[size];
    move = new double[size];
    lowerMove = new double[size];
    upperMove = new double[size];
    overBelow = new double[size];
    overAbove = new double[size];
    scratch = new double[size];
    multipliers = new double[program.values.length];
    rowMove = new double[multipliers.length];
    double usualCost = 0;
    boolean anySquare = false;
    for (int j = 0; j < size; j++) {
      costs[j] = allCosts[program.free[j]];
      below[j] = (program.most[j] - program.least[j]) / 2;
      widest = Math.max(widest, below[j]);
      usualCost += Math.abs(costs[j]) / size;
      anySquare |= squares.cost()[j] != 0;
    }
    for (int j = 0; j < size; j++) {
      lowerDual[j] = (usualCost + Math.abs(gradient(j)) + weight / below[j]);
    }
    above = below.clone();
    upperDual = lowerDual.clone();
    linear = responses.isEmpty() && !anySquare;
    int[] first = program.firstInRow.clone();
    for (Barrier.Response response : responses) {
      int from = program.positionOfRow[response.firstRow()];
      IntStream.range(from, from + response.offset().length)
          .forEach(i -> first[i] = Math.min(first[i], from));
    }
    normal = new Skyline(first);
    columnProducts = new ColumnProducts(program, normal);
  }

  double value(int j) {
    return below[j] <= above[j] ? program.least[j] + below[j] : program.most[j] - above[j];
  }

  private double gradient(int j) {
    return costs[j] + 2 * squares.cost()[j] * (program.least[j] - squares.origin()[j] + below[j]);
  }

  InteriorPoint solve() {
    double dualMiss = 1;
    double offBefore = Double.POSITIVE_INFINITY;
    int stalls = 0;
    double inequalities = 2 * Arrays.stream(program.softness).sum();
    double[] hardness = Arrays.stream(program.softness).map(softness -> 1 / softness).toArray();
    for (int step = 0; ; step++) {
      double products = 0;
      double off = 0;
      for (int j = 0; j < costs.length; j++) {
        double lower = below[j] * lowerDual[j];
        double upper = above[j] * upperDual[j];
        products += lower + upper;
        off =
            larger(
                off,
                larger(
                    Math.abs(lower * hardness[j] - weight),
                    Math.abs(upper * hardness[j] - weight)));
      }
      off = Double.isNaN(products) ? products : off / weight;
      double target = Math.max(weight, 0.1 * products / Math.max(1, inequalities));
      linearise(target);
      // Close to the centre the error is squared in each step, until only rounding is left.
      stalls += off < 0.01 && off > offBefore / 2 ? 1 : 0;
      if (step == MAX_STEPS
          || stalls > 2
          || (off < CENTRED && miss < FEASIBLE && dualMiss < FEASIBLE)) {
        return this;
      }
      offBefore = off;
      dualMiss *= 1 - advance(target);
    }
  }

  /** Builds and factors the normal equations, and leaves the rows' misses in {@link #rowMove}. */
  private void linearise(double target) {
    normal.clear();
    System.arraycopy(program.values, 0, rowMove, 0, rowMove.length);
    program.timesAll(multipliers, residual);
    for (int j = 0; j < costs.length; j++) {
      overBelow[j] = 1 / below[j];
      overAbove[j] = 1 / above[j];
    }
    double[] square = squares.cost();
    for (int j = 0; j < costs.length; j++) {
      scaling[j] = 1 / (lowerDual[j] * overBelow[j] + upperDual[j] * overAbove[j] + 2 * square[j]);
    }
    for (int j = 0; j < costs.length; j++) {
      residual[j] =
          gradient(j) - residual[j] + target * program.softness[j] * (overAbove[j] - overBelow[j]);
      scratch[j] = -value(j);
    }
    program.addAll(scratch, rowMove);
    columnProducts.addTo(normal, scaling);
    responses.forEach(this::respond);
    miss = 0;
    for (double missed : rowMove) {
      miss = Math.max(miss, Math.abs(missed) / widest);
    }
    normal.factor();
  }

  private void respond(Barrier.Response response) {
    int from = program.positionOfRow[response.firstRow()];
    for (int s = 0; s < response.offset().length; s++) {
      rowMove[from + s] += response.offset()[s];
      for (int t = 0; t <= s; t++) {
        double slope = response.slope()[s][t];
        normal.add(from + s, from + t, slope);
        rowMove[from + s] -= slope * multipliers[from + t];
        rowMove[from + t] -= t < s ? slope * multipliers[from + s] : 0;
      }
    }
  }

  /** Unlike Math.max, it passes over what is no number, and is several times quicker for it. */
  private static double larger(double known, double other) {
    return other > known ? other : known;
  }

  /** Takes one Newton step, and returns the fraction of it that the duals took. */
  private double advance(double target) {
    for (int j = 0; j < costs.length; j++) {
      scratch[j] = scaling[j] * residual[j];
    }
    program.addAll(scratch, rowMove);
    normal.solve(rowMove);
    program.timesAll(rowMove, move);
    double primalExcess = TO_BOUNDARY;
    double dualExcess = TO_BOUNDARY;
    for (int j = 0; j < costs.length; j++) {
      move[j] = scaling[j] * (move[j] - residual[j]);
      double own = target * program.softness[j];
      lowerMove[j] = (own - lowerDual[j] * move[j]) * overBelow[j] - lowerDual[j];
      upperMove[j] = (own + upperDual[j] * move[j]) * overAbove[j] - upperDual[j];
    }
    for (int j = 0; j < costs.length; j++) {
      primalExcess = larger(larger(primalExcess, -move[j] * overBelow[j]), move[j] * overAbove[j]);
      dualExcess =
          -lowerMove[j] > dualExcess * lowerDual[j] ? -lowerMove[j] / lowerDual[j] : dualExcess;
      dualExcess =
          -upperMove[j] > dualExcess * upperDual[j] ? -upperMove[j] / upperDual[j] : dualExcess;
    }
    double primal = TO_BOUNDARY / (linear ? primalExcess : Math.max(primalExcess, dualExcess));
    double dual = linear ? TO_BOUNDARY / dualExcess : primal;
    for (int j = 0; j < costs.length; j++) {
      below[j] += primal * move[j];
      above[j] -= primal * move[j];
      lowerDual[j] += dual * lowerMove[j];
      upperDual[j] += dual * upperMove[j];
    }
    for (int i = 0; i < multipliers.length; i++) {
      multipliers[i] += dual * rowMove[i];
    }
    return dual;
  }
}
