package io.hushgrid.operator.supply;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolver.ResultStatus;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.time.Duration;
import java.util.List;

/**
 * One OR-Tools model, with the settings that keep it warm between solves. It holds native memory,
 * so close it.
 */
public final class Solver implements AutoCloseable {
  private static final String TOLERANCES =
      "primal_feasibility_tolerance:1e-9 dual_feasibility_tolerance:1e-9 ";
  private static final String WARM = TOLERANCES + "use_preprocessing:false use_scaling:false ";

  static {
    Loader.loadNativeLibraries();
  }

  private final MPSolver model;
  private final String settings;

  private Solver(String backEnd, String settings) {
    this.model = requireNonNull(MPSolver.createSolver(backEnd), backEnd);
    this.settings = settings;
    model.setSolverSpecificParametersAsString(settings);
    model.objective().setMinimization();
  }

  /** A linear program that will gain rows. */
  public static Solver gainingRows() {
    return new Solver("GLOP", WARM + "use_dual_simplex:true");
  }

  /** A linear program that will gain columns. */
  public static Solver gainingColumns() {
    return new Solver("GLOP", WARM + "use_dual_simplex:false");
  }

  /** A mixed-integer program. */
  public static Solver mixedInteger() {
    return new Solver(
        "SCIP", System.getProperty("scip", "numerics/feastol = 1e-8\n").replace(';', '\n'));
  }

  /** The model, for reading its solution and changing it. */
  public MPSolver model() {
    return model;
  }

  /** Adds a continuous variable. */
  public MPVariable variable(double least, double most, double cost) {
    MPVariable variable = model.makeNumVar(least, most, "");
    if (cost != 0) {
      model.objective().setCoefficient(variable, cost);
    }
    return variable;
  }

  /** Adds an empty row. */
  public MPConstraint row(double least, double most) {
    return model.makeConstraint(least, most);
  }

  /** Adds the row {@code left <= factor * right}. */
  void atMost(MPVariable left, double factor, MPVariable right) {
    MPConstraint row = row(Double.NEGATIVE_INFINITY, 0);
    row.setCoefficient(left, 1);
    row.setCoefficient(right, -factor);
  }

  /** Solves a linear program, and says whether it has a solution. */
  public boolean solveLinear() {
    ResultStatus status = model.solve();
    // A warm, unscaled solve is quick but less sure-footed, so only a cold one may say no.
    for (String careful :
        List.of("use_preprocessing:false", "use_dual_simplex:true", "use_dual_simplex:false")) {
      if (status == ResultStatus.OPTIMAL) {
        return true;
      }
      model.reset();
      model.setSolverSpecificParametersAsString(careful);
      status = model.solve();
      model.setSolverSpecificParametersAsString(settings);
      if (status == ResultStatus.INFEASIBLE) {
        return false;
      }
    }
    if (status != ResultStatus.OPTIMAL) {
      throw new SolverException("a linear program ended as " + status);
    }
    return true;
  }

  /** Solves a mixed-integer program to an absolute gap, or until the time is up. */
  public ResultStatus solveMixed(double gap, Duration limit) {
    model.setSolverSpecificParametersAsString(settings + "\nlimits/absgap = " + gap + "\n");
    model.setTimeLimit(limit.toMillis());
    MPSolverParameters parameters = new MPSolverParameters();
    try {
      parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
      return model.solve(parameters);
    } finally {
      parameters.delete();
    }
  }

  @Override
  public void close() {
    model.delete();
  }
}
