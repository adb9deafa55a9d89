package io.hushgrid.agent.model;

import com.google.ortools.linearsolver.MPSolutionResponse;
import io.hushgrid.barrier.Program;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The least that a home can pay by itself: its bill and its devices' own costs. Where that is not
 * found exactly it is a lower bound, so no one is owed too little.
 */
public final class CostAlone {
  private static final int NODES = 200;

  /** How closely a schedule that has been followed is kept to. */
  private static final double HELD_KW = 1e-6;

  private final Circuit circuit;

  /** That of a home with a bill. */
  public CostAlone(HomeModel home) {
    circuit = new Circuit(home, false);
  }

  /** What the home pays under some schedules. */
  public double under(double[][] kw) {
    HomeModel home = circuit.home;
    return home.billOf(home.totalOf(kw))
        + circuit.follow(kw).stream().mapToDouble(DeviceModel.Followed::ownCost).sum();
  }

  /**
   * The least that it pays if it follows some schedules for so many periods, and is then left
   * alone. Empty if it cannot follow them.
   */
  public OptionalDouble after(double[][] kw, int periods) {
    HomeProgram stated = circuit.stated;
    if (periods == circuit.home.horizon().periods() || kw.length == 0) {
      return OptionalDouble.of(under(kw));
    }
    Program program = holding(kw, periods);
    double[] costs =
        Arrays.copyOf(
            stated.terms.stream().mapToDouble(term -> term.cost).toArray(), program.size());
    MPSolutionResponse relaxed =
        new PatternProgram(circuit.home.with(List.of()), stated, program, costs, 0, List.of())
            .solveRelaxed()
            .orElse(null);
    if (relaxed == null) {
      return OptionalDouble.empty();
    }
    double least = relaxed.getObjectiveValue() + stated.constant;
    return OptionalDouble.of(
        reaches(relaxed, least)
            ? least
            : new PatternProgram(circuit.home, stated, program, costs, 0, circuit.home.devices())
                .solve(NODES)
                .map(best -> Math.max(least, best.getBestObjectiveBound() + stated.constant))
                .orElse(least));
  }

  private Program holding(double[][] kw, int periods) {
    Program program = circuit.stated.program.copy();
    Map<List<Integer>, Integer> rows = new HashMap<>();
    for (int j = 0; j < circuit.stated.terms.size(); j++) {
      HomeProgram.Term term = circuit.stated.terms.get(j);
      if (term.kw != 0 && term.period < periods) {
        int row =
            rows.computeIfAbsent(
                List.of(term.device, term.period),
                first -> {
                  int added = program.row(kw[term.device][term.period], term.period);
                  program.set(added, program.variable(-HELD_KW, HELD_KW), 1);
                  return added;
                });
        program.set(row, j, term.kw);
      }
    }
    return program;
  }

  /** Whether the devices can follow a relaxed solution, at its cost. */
  private boolean reaches(MPSolutionResponse relaxed, double cost) {
    double[][] kw = new double[circuit.home.devices().size()][circuit.home.horizon().periods()];
    for (int j = 0; j < circuit.stated.terms.size(); j++) {
      HomeProgram.Term term = circuit.stated.terms.get(j);
      if (term.kw != 0) {
        kw[term.device][term.period] += term.kw * relaxed.getVariableValue(j);
      }
    }
    List<DeviceModel.Followed> followed = circuit.follow(kw);
    return followed.stream().allMatch(DeviceModel.Followed::keepsRules)
        && under(followed.stream().map(DeviceModel.Followed::kw).toArray(double[][]::new))
            <= cost + 1e-6 * (1 + Math.abs(cost));
  }
}
