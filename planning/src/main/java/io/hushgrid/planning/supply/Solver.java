package io.hushgrid.planning.supply;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPModelRequest.SolverType;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolver.ResultStatus;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import com.google.ortools.linearsolver.MPVariable;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One OR-Tools model, with the settings that keep it warm between solves. It holds native memory,
 * so close it.
 */
public final class Solver implements AutoCloseable {
  private static final String TOLERANCES =
      "primal_feasibility_tolerance:1e-9 dual_feasibility_tolerance:1e-9 ";
  private static final String WARM = TOLERANCES + "use_preprocessing:false use_scaling:false ";

  private static final String PRIMAL_ONLY = "change_status_to_imprecise:false";
  private static final double ROW_TOLERANCE = 1e-6;

  private static final double LARGEST_COST = 1e5;

  /**
   * Many cuts, restarts, probing and strong branching take more time than they save in a short
   * search.
   */
  private static final String QUICK =
      """
      numerics/feastol = 1e-7
      separating/maxroundsroot = 2
      separating/maxrounds = 0
      presolving/maxrestarts = 0
      branching/pscost/priority = 100000
      propagating/probing/maxprerounds = 0
      limits/gap = 0
      """;

  static {
    Loader.loadNativeLibraries();
  }

  private final MPSolver model;
  private final String settings;
  private final boolean primalOnly;

  private Solver(String backEnd, String settings) {
    this(backEnd, settings, false);
  }

  private Solver(String backEnd, String settings, boolean primalOnly) {
    this.primalOnly = primalOnly;
    this.model = requireNonNull(MPSolver.createSolver(backEnd), backEnd);
    this.settings = settings;
    model.objective().setMinimization();
  }

  /** A linear program that will gain rows. */
  public static Solver gainingRows() {
    return new Solver("GLOP", WARM + "use_dual_simplex:true");
  }

  /**
   * A linear program that will gain columns, and proves no bound. Under a steep penalty GLOP cannot
   * hold its duals to an absolute tolerance, so here a solution need only keep the rows.
   */
  public static Solver gainingColumns() {
    return new Solver("GLOP", WARM + "use_dual_simplex:false", true);
  }

  /** A linear program that is solved once. */
  public static Solver once() {
    return new Solver("GLOP", TOLERANCES + "use_dual_simplex:true");
  }

  /** A mixed-integer program. */
  public static Solver mixedInteger() {
    return new Solver("SCIP", "");
  }

  /** Whether it is a mixed-integer program. */
  public boolean isMixed() {
    return settings.isEmpty();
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

  /**
   * Divides the objective until no penalty in it is so large that the solver's tolerances fail, and
   * returns the divisor. The objective's value and the duals shrink with it.
   */
  public double shrinkObjective() {
    MPObjective objective = model.objective();
    MPVariable[] variables = model.variables();
    double[] costs = Stream.of(variables).mapToDouble(objective::getCoefficient).toArray();
    double divisor =
        Math.scalb(1.0, Math.max(0, Math.getExponent(Scale.largest(costs) / LARGEST_COST)));
    for (int j = 0; j < costs.length && divisor > 1; j++) {
      objective.setCoefficient(variables[j], costs[j] / divisor);
    }
    return divisor;
  }

  /** Solves a linear program, and says whether it has a solution. */
  public boolean solveLinear() {
    ResultStatus status = solveWith(settings, 3);
    // A warm, unscaled solve is quick but less sure-footed. Under a steep penalty so is any one
    // cold solve, so it takes two of those to say no.
    int refusals = 0;
    for (String careful :
        List.of(
            "use_dual_simplex:true perturb_costs_in_dual_simplex:true",
            "use_preprocessing:false use_scaling:true",
            "use_dual_simplex:false")) {
      if (status == ResultStatus.OPTIMAL) {
        return true;
      }
      model.reset();
      status = solveWith(careful, careful.endsWith("false") ? 30 : 3);
      refusals += status == ResultStatus.INFEASIBLE ? 1 : 0;
      if (refusals == 2) {
        return false;
      }
    }
    if (status != ResultStatus.OPTIMAL && refusals == 0) {
      throw new SolverException("a linear program ended as " + status);
    }
    return status == ResultStatus.OPTIMAL;
  }

  /**
   * The simplex method can cycle on cuts that are nearly parallel, so its steps are limited, by the
   * program's size.
   */
  private ResultStatus solveWith(String parameters, long stepsPerRowAndColumn) {
    long steps = 1000 + stepsPerRowAndColumn * (model.numConstraints() + model.numVariables());

    model.setSolverSpecificParametersAsString(
        parameters + " max_number_of_iterations:" + steps + (primalOnly ? " " + PRIMAL_ONLY : ""));
    ResultStatus status = model.solve();
    return primalOnly
            && status == ResultStatus.OPTIMAL
            && !model.verifySolution(ROW_TOLERANCE, false)
        ? ResultStatus.ABNORMAL
        : status;
  }

  /**
   * Solves a mixed-integer program to an absolute gap, and says whether it did so in time.
   *
   * <p>Both SCIP and HiGHS now and then call a dearer solution optimal, even on models of a few
   * periods, and that would be a false lower bound. So HiGHS solves it with and without its
   * presolve, side by side, and the cheaper answer stands.
   */
  public boolean solveMixed(double gap, Duration limit) {
    long began = System.nanoTime();
    String highs =
        "output_flag=false\nmip_rel_gap=0\nmip_feasibility_tolerance=1e-7\nmip_abs_gap="
            + gap
            + "\npresolve=";
    List<MPModelRequest> requests =
        Stream.of("on", "off")
            .map(
                presolve ->
                    request(SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING, highs + presolve, limit))
            .toList();
    List<MPSolutionResponse> answers =
        requests.parallelStream().map(MPSolver::solveWithProto).toList();
    Optional<MPSolutionResponse> cheapest =
        answers.stream()
            .filter(answer -> answer.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL)
            .min(Comparator.comparingDouble(MPSolutionResponse::getObjectiveValue));
    if (cheapest.isEmpty() && limit.minusNanos(System.nanoTime() - began).toMillis() > 0) {
      // It is asked only once its relaxation is feasible, and a generator may always stay on and
      // spill.
      throw new SolverException("the master problem ended as " + answers.get(0).getStatus());
    }
    return cheapest.isPresent() && model.loadSolutionFromProto(cheapest.get());
  }

  /**
   * Looks for any good solution of a mixed-integer program. Through OR-Tools, SCIP keeps its best
   * when the time is up, and HiGHS does not.
   */
  public boolean guessMixed(Duration limit) {
    MPSolutionResponse answer =
        MPSolver.solveWithProto(request(SolverType.SCIP_MIXED_INTEGER_PROGRAMMING, "", limit));
    return answer.getVariableValueCount() > 0 && model.loadSolutionFromProto(answer);
  }

  /**
   * Looks for a good solution of a small mixed-integer program, for a count of nodes, and says
   * whether it found one.
   */
  public boolean searchMixed(double gap, int nodes, Duration limit) {
    String quick = QUICK + "limits/absgap = " + gap + "\nlimits/totalnodes = " + nodes;
    MPSolutionResponse answer =
        MPSolver.solveWithProto(request(SolverType.SCIP_MIXED_INTEGER_PROGRAMMING, quick, limit));
    return answer.getVariableValueCount() > 0 && model.loadSolutionFromProto(answer);
  }

  private MPModelRequest request(SolverType type, String parameters, Duration limit) {
    return MPModelRequest.newBuilder()
        .setModel(model.exportModelToProto())
        .setSolverType(type)
        .setSolverSpecificParameters(parameters)
        .setSolverTimeLimitSeconds(Math.max(1, limit.toMillis()) / 1000.0)
        .build();
  }

  @Override
  public void close() {
    model.delete();
  }
}
