package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Segment;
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
  private final MPVariable[][] segments;
  private final List<Switch> switches = new ArrayList<>();

  GeneratorModel(Solver solver, Grid grid, int index, Scale scale) {
    this.solver = solver;
    this.generator = grid.generators().get(index);
    this.index = index;
    this.scale = scale;
    Horizon horizon = grid.horizon();
    MinimumTimes times = MinimumTimes.of(generator, horizon);
    on = new MPVariable[horizon.periods()];
    segments = new MPVariable[horizon.periods()][generator.segments().size()];
    for (int t = 0; t < on.length; t++) {
      int period = t;
      double least = t < times.initial() && generator.initiallyOn() ? 1 : 0;
      double most = t < times.initial() && !generator.initiallyOn() ? 0 : 1;
      on[t] =
          solver.variable(
              least, most, generator.runningCostPerHour() * horizon.hours() / scale.money());
      switches.add(
          new Switch(on[t], least, most, plan -> plan.generators().get(index).on()[period]));
      addCurve(t, horizon.hours());
    }
    addStarts(times);
  }

  /**
   * A rising stretch of the curve fills in order by itself. Where the cost falls, a switch opens
   * the next stretch once the last is full.
   */
  private void addCurve(int t, double hours) {
    MPConstraint minimum = solver.row(0, INFINITY);
    minimum.setCoefficient(on[t], -generator.minKw() / scale.kw());
    List<Segment> curve = generator.segments();
    MPVariable open = on[t];
    int stretchStart = 0;
    for (int k = 0; k < curve.size(); k++) {
      if (k > 0 && curve.get(k).costPerKwh() < curve.get(k - 1).costPerKwh()) {
        double thresholdKw = curve.get(k - 1).upToKw();
        open = solver.variable(0, 1, 0);
        // At the threshold itself both choices hold; the upper one also suits a minimum power above
        // it.
        switches.add(
            new Switch(
                open,
                0,
                1,
                plan -> plan.generators().get(index).kw()[t] >= thresholdKw * (1 - 1e-9)));
        for (int full = stretchStart; full < k; full++) {
          solver.atMost(open, 1 / width(full), segments[t][full]);
        }
        stretchStart = k;
      }
      segments[t][k] = solver.variable(0, width(k), scale.price(curve.get(k).costPerKwh() * hours));
      solver.atMost(segments[t][k], width(k), open);
      minimum.setCoefficient(segments[t][k], 1);
    }
  }

  private double width(int segment) {
    List<Segment> curve = generator.segments();
    return (curve.get(segment).upToKw() - (segment == 0 ? 0 : curve.get(segment - 1).upToKw()))
        / scale.kw();
  }

  /** The turn-on inequalities, which are the convex hull of minimum up and down times. */
  private void addStarts(MinimumTimes times) {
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
      if (times.up() > 1) {
        recentStarts(starts, t, times.up(), 0).setCoefficient(on[t], -1);
      }
      if (times.down() > 1 && t < times.down()) {
        recentStarts(starts, t, times.down(), 1 - initial);
      } else if (times.down() > 1) {
        recentStarts(starts, t, times.down(), 1).setCoefficient(on[t - times.down()], 1);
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
    for (MPVariable segment : segments[period]) {
      row.setCoefficient(segment, sign);
    }
  }

  List<Switch> switches() {
    return switches;
  }

  GeneratorPlan plan() {
    boolean[] running = new boolean[on.length];
    double[] kw = new double[on.length];
    for (int t = 0; t < on.length; t++) {
      running[t] = on[t].solutionValue() > 0.5;
      double output =
          Arrays.stream(segments[t]).mapToDouble(MPVariable::solutionValue).sum() * scale.kw();
      kw[t] = running[t] ? Math.max(generator.minKw(), Math.min(generator.maxKw(), output)) : 0;
    }
    return new GeneratorPlan(generator.name(), running, kw);
  }
}
