package io.hushgrid.agent.flex;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A general device as an LP for GLOP. Every solve starts from nothing: a warm start would make a
 * point depend on earlier questions, and a settlement has to find the same points again.
 */
final class LinearProgram {
  /** Tight enough to see a direction's smallest entries. Presolve costs more than it saves. */
  private static final String FAST_AND_TIGHT =
      "use_preprocessing:false use_scaling:false primal_feasibility_tolerance:1e-10 dual_feasibility_tolerance:1e-11";

  private static final String CAUTIOUS = "";

  static {
    Loader.loadNativeLibraries();
  }

  private final MPModelProto model;
  private final int periods;

  /** Whether power is the first T variables less the next T, rather than the first T alone. */
  private final boolean split;

  private LinearProgram(MPModelProto.Builder model, int periods, boolean split) {
    this.model = model.setMaximize(true).build();
    this.periods = periods;
    this.split = split;
  }

  static LinearProgram of(List<Halfspace> rows, double[] minKw, double[] maxKw) {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (int t = 0; t < minKw.length; t++) {
      model.addVariableBuilder().setLowerBound(minKw[t]).setUpperBound(maxKw[t]);
    }
    for (Halfspace row : rows) {
      MPConstraintProto.Builder constraint =
          model.addConstraintBuilder().setUpperBound(row.limit());
      for (int t = 0; t < minKw.length; t++) {
        if (row.normal()[t] != 0) {
          constraint.addVarIndex(t).addCoefficient(row.normal()[t]);
        }
      }
    }
    return new LinearProgram(model, minKw.length, false);
  }

  /**
   * A battery's safe set. Charging and discharging at once only lowers the true level and leaves
   * the counted one as it is, so the net power of any solution keeps to both limits.
   */
  static LinearProgram of(StoreLimits battery) {
    int periods = battery.periods();
    MPModelProto.Builder model = MPModelProto.newBuilder();
    Arrays.stream(battery.maxKw())
        .forEach(kw -> model.addVariableBuilder().setLowerBound(0).setUpperBound(kw));
    Arrays.stream(battery.minKw())
        .forEach(kw -> model.addVariableBuilder().setLowerBound(0).setUpperBound(-kw));
    addLevels(model, battery, battery.into()[0]);
    addLevels(model, battery, battery.outOf());
    for (int t = 0; t < periods; t++) {
      model.getVariableBuilder(2 * periods + t).setUpperBound(battery.ceiling()[t]);
      model.getVariableBuilder(3 * periods + t).setLowerBound(battery.floor()[t]);
    }
    return new LinearProgram(model, periods, true);
  }

  private static void addLevels(
      MPModelProto.Builder model, StoreLimits battery, double dischargeRate) {
    for (int t = 0; t < battery.periods(); t++) {
      int level = model.getVariableCount();
      model.addVariableBuilder();
      double start = t == 0 ? battery.initial() * battery.kept() : 0;
      MPConstraintProto.Builder row =
          model.addConstraintBuilder().setLowerBound(start).setUpperBound(start);
      row.addVarIndex(level).addCoefficient(1);
      row.addVarIndex(t).addCoefficient(-battery.into()[t]);
      row.addVarIndex(battery.periods() + t).addCoefficient(dischargeRate);
      if (t > 0) {
        row.addVarIndex(level - 1).addCoefficient(-battery.kept());
      }
    }
  }

  /** A farthest schedule; none if the set is empty or has no end that way. */
  Optional<double[]> maximise(double[] direction) {
    MPModelProto.Builder aimed = model.toBuilder();
    for (int t = 0; t < periods; t++) {
      aimed.setVariable(t, model.getVariable(t).toBuilder().setObjectiveCoefficient(direction[t]));
      if (split) {
        aimed.setVariable(
            periods + t,
            model.getVariable(periods + t).toBuilder().setObjectiveCoefficient(-direction[t]));
      }
    }
    MPModelRequest.Builder request =
        MPModelRequest.newBuilder()
            .setModel(aimed)
            .setSolverType(MPModelRequest.SolverType.GLOP_LINEAR_PROGRAMMING);
    for (String parameters : List.of(FAST_AND_TIGHT, CAUTIOUS)) {
      MPSolutionResponse response =
          MPSolver.solveWithProto(request.setSolverSpecificParameters(parameters).build());
      if (response.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
        double[] kw = new double[periods];
        Arrays.setAll(
            kw,
            t ->
                response.getVariableValue(t)
                    - (split ? response.getVariableValue(periods + t) : 0));
        return Optional.of(kw);
      }
    }
    return Optional.empty();
  }

  /**
   * A maximiser that always answers, since silence would depend on private data. If the solver
   * fails, it gives a known schedule and the support value of the power limits: weak, but true.
   */
  Maximiser orElse(double[] knownKw, double[] minKw, double[] maxKw) {
    return direction ->
        maximise(direction)
            .map(kw -> Maximiser.Farthest.at(kw, direction))
            .orElseGet(
                () -> {
                  double value = 0;
                  for (int t = 0; t < periods; t++) {
                    value += Math.max(direction[t] * minKw[t], direction[t] * maxKw[t]);
                  }
                  return new Maximiser.Farthest(knownKw, value);
                });
  }
}
