package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.GeneratorRules.Piece;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One generator's variables and rows: its cost curve, its minimum power, its starts and its minimum
 * times.
 */
final class GeneratorModel {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final Generator generator;
  private final int index;
  private final Scale scale;
  private final MPVariable[] on;
  private final MPVariable[][] pieces;
  private final List<Binary> binaries = new ArrayList<>();

  GeneratorModel(Solver solver, Supply supply, int index, Scale scale) {
    GeneratorRules rules = supply.generators.get(index);
    this.solver = solver;
    this.generator = rules.unit();
    this.index = index;
    this.scale = scale;
    on = new MPVariable[supply.periods];
    pieces = new MPVariable[supply.periods][rules.curve().size()];
    for (int t = 0; t < on.length; t++) {
      int period = t;
      double least = rules.mustRun(t) ? 1 : 0;
      double most = rules.mayRun(t) ? 1 : 0;
      on[t] =
          solver.variable(
              least, most, generator.runningCostPerHour() * supply.hours / scale.money());
      binaries.add(
          new Binary(on[t], least, most, plan -> plan.generators().get(index).on()[period]));
      addCurve(rules.curve(), t, supply.hours);
    }
    addStarts(rules.upPeriods(), rules.downPeriods());
  }

  /** Where the cost falls, a binary opens the next stretch once the last is full. */
  private void addCurve(List<Piece> curve, int t, double hours) {
    MPConstraint minimum = solver.row(0, INFINITY);
    minimum.setCoefficient(on[t], -generator.minKw() / scale.kw());
    MPVariable open = on[t];
    int stretchStart = 0;
    for (int k = 0; k < curve.size(); k++) {
      Piece piece = curve.get(k);
      if (piece.isCheaper()) {
        open = solver.variable(0, 1, 0);
        binaries.add(
            new Binary(open, 0, 1, plan -> piece.isOpenAt(plan.generators().get(index).kw()[t])));
        for (int full = stretchStart; full < k; full++) {
          solver.atMost(open, scale.kw() / curve.get(full).widthKw(), pieces[t][full]);
        }
        stretchStart = k;
      }
      double width = piece.widthKw() / scale.kw();
      pieces[t][k] = solver.variable(0, width, scale.price(piece.costPerKwh() * hours));
      solver.atMost(pieces[t][k], width, open);
      minimum.setCoefficient(pieces[t][k], 1);
    }
  }

  /** The turn-on inequalities, which are the convex hull of minimum up and down times. */
  private void addStarts(int up, int down) {
    double initial = generator.initiallyOn() ? 1 : 0;
    MPVariable[] starts = new MPVariable[on.length];
    for (int t = 0; t < on.length; t++) {
      starts[t] = solver.variable(0, 1, generator.startCost() / scale.money());
      MPConstraint started = solver.row(t == 0 ? -initial : 0, INFINITY);
      started.setCoefficient(starts[t], 1);
      started.setCoefficient(on[t], -1);
      if (t > 0) {
        started.setCoefficient(on[t - 1], 1);
      }
      if (up > 1) {
        recentStarts(starts, t, up, 0).setCoefficient(on[t], -1);
      }
      if (down > 1 && t < down) {
        recentStarts(starts, t, down, 1 - initial);
      } else if (down > 1) {
        recentStarts(starts, t, down, 1).setCoefficient(on[t - down], 1);
      }
    }
  }

  private MPConstraint recentStarts(MPVariable[] starts, int t, int window, double most) {
    MPConstraint row = solver.row(-INFINITY, most);
    for (int earlier = Math.max(0, t - window + 1); earlier <= t; earlier++) {
      row.setCoefficient(starts[earlier], 1);
    }
    return row;
  }

  void addOutput(MPConstraint row, int period, double sign) {
    for (MPVariable piece : pieces[period]) {
      row.setCoefficient(piece, sign);
    }
  }

  List<Binary> binaries() {
    return binaries;
  }

  GeneratorPlan plan() {
    boolean[] running = new boolean[on.length];
    double[] kw = new double[on.length];
    for (int t = 0; t < on.length; t++) {
      running[t] = on[t].solutionValue() > 0.5;
      double output =
          Arrays.stream(pieces[t]).mapToDouble(MPVariable::solutionValue).sum() * scale.kw();
      kw[t] = running[t] ? Math.max(generator.minKw(), Math.min(generator.maxKw(), output)) : 0;
    }
    return new GeneratorPlan(generator.name(), running, kw);
  }
}
