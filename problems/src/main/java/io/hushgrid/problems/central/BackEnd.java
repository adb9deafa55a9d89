package io.hushgrid.problems.central;

import com.google.ortools.linearsolver.MPModelRequest.SolverType;

/** The solvers and algorithms in OR-Tools that a centralised model can be given to. */
public enum BackEnd {
  /** HiGHS's interior point method, with no crossover. */
  HIGHS_INTERIOR_POINT(
      SolverType.HIGHS_LINEAR_PROGRAMMING,
      "output_flag=false\nsolver=ipm\nrun_crossover=off\nipm_optimality_tolerance=%s"),
  /** HiGHS's dual simplex. */
  HIGHS_SIMPLEX(SolverType.HIGHS_LINEAR_PROGRAMMING, "output_flag=false\nsolver=simplex"),
  /** GLOP's dual simplex. */
  GLOP(SolverType.GLOP_LINEAR_PROGRAMMING, "use_dual_simplex:true"),
  /** CLP's simplex. */
  CLP(SolverType.CLP_LINEAR_PROGRAMMING, ""),
  /** PDLP, a first-order method, on two threads. */
  PDLP(
      SolverType.PDLP_LINEAR_PROGRAMMING,
      "num_threads:2 termination_criteria{simple_optimality_criteria{eps_optimal_relative:%s eps_optimal_absolute:1e-6}}"),
  /** HiGHS's branch and cut. */
  HIGHS_MIXED(SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING, "output_flag=false\nmip_rel_gap=%s"),
  /** HiGHS's branch and cut, with its interior point method for the relaxation. */
  HIGHS_MIXED_INTERIOR_POINT(
      SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING,
      "output_flag=false\nmip_lp_solver=ipm\nmip_rel_gap=%s"),
  /** SCIP's branch and cut. */
  SCIP(SolverType.SCIP_MIXED_INTEGER_PROGRAMMING, "limits/gap = %s");

  private final SolverType type;
  private final String settings;

  BackEnd(SolverType type, String settings) {
    this.type = type;
    this.settings = settings;
  }

  SolverType type() {
    return type;
  }

  String settings(double gap) {
    return settings.replace("%s", Double.toString(gap));
  }

  /** Whether it solves programs with integers, rather than those without. */
  public boolean isMixed() {
    return type == SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING || this == SCIP;
  }
}
