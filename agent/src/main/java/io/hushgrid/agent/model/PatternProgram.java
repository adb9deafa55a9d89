package io.hushgrid.agent.model;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import io.hushgrid.barrier.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The patterns of all devices in a circuit as one mixed-integer program, for SCIP. For a wave it is
 * solved first for the least that targets must give way, and then for a low cost near the sampled
 * patterns. For a candidate, no target gives way.
 */
public final class PatternProgram {
  /**
   * The searches are limited by nodes and not by time, since an agent must find the same patterns
   * after a restart. A larger program gets fewer, since each takes longer.
   */
  private static final int NODES_TIMES_BINARIES = 500_000;

  private static final int LEAST_NODES = 100;
  private static final String FEW_NODES = "limits/totalnodes = 20\n";

  /** A search for a low cost ends within this fraction of it, or of its scale. */
  private static final double NEAR = 0.01;

  /**
   * Many cuts, restarts, probing and strong branching take more time than they save in programs as
   * small as these.
   */
  private static final String QUICK =
      """
      numerics/feastol = 1e-7
      separating/maxroundsroot = 3
      separating/maxrounds = 0
      presolving/maxrestarts = 0
      branching/pscost/priority = 100000
      propagating/probing/maxprerounds = 0
      """;

  /**
   * What it costs to depart from a sampled pattern, as a fraction of the steepest price. Where
   * prices are nearly level the sample then decides, so that a fleet's errors still cancel.
   */
  private static final double DEPARTURE = 0.02;

  static {
    Loader.loadNativeLibraries();
  }

  /** Reads a device's pattern from a solution. */
  public interface Reading {
    /** The device in the pattern that the binary variables which are 1 stand for. */
    DeviceModel committed(IntPredicate chosen);
  }

  private final MPModelProto.Builder model = MPModelProto.newBuilder();
  private final HomeProgram stated;

  private final double departurePrice;
  private final List<Reading> readings = new ArrayList<>();

  /**
   * For each period, the row that keeps the cars' least powers within the fuse. The other rows
   * imply it, but only from this one does the solver see which cars must take turns.
   */
  private final List<MPConstraintProto.Builder> leastPowers = new ArrayList<>();

  /** For each period in which the meter chooses, the variable that is 1 if it draws. */
  private final Map<Integer, Integer> meterDraws = new TreeMap<>();

  private int binaries;

  /**
   * States the program.
   *
   * @param program the stated one, and perhaps more variables after its own
   * @param costs each variable's cost
   * @param departurePrice what it costs, for each kW, to depart from the sampled patterns
   */
  PatternProgram(
      HomeModel relaxed,
      HomeProgram stated,
      Program program,
      double[] costs,
      double departurePrice,
      List<DeviceModel> sampled) {
    this.stated = stated;
    this.departurePrice = departurePrice;
    for (double value : program.rowValues()) {
      model.addConstraintBuilder().setLowerBound(value).setUpperBound(value);
    }
    for (int j = 0; j < program.size(); j++) {
      int variable = variable(program.least(j), program.most(j), costs[j]);
      program
          .coefficients(j)
          .forEach(
              (row, entry) ->
                  model.getConstraintBuilder(row).addVarIndex(variable).addCoefficient(entry));
    }
    for (int t = 0; t < relaxed.horizon().periods(); t++) {
      double roomKw = Math.max(0, relaxed.fuse().mostKw()[t] - stated.range.leastKw()[t]);
      leastPowers.add(model.addConstraintBuilder().setUpperBound(roomKw));
    }
    for (DeviceModel device : relaxed.devices()) {
      readings.add(device.addPatterns(this, sampled.get(readings.size())));
    }
    stated.undirected.forEach(
        (t, both) -> {
          int draws = binary(0, false);
          double givenKw = stated.program.most(both.given());
          atMost(0, new int[] {both.drawn(), draws}, 1, -stated.program.most(both.drawn()));
          atMost(givenKw, new int[] {both.given(), draws}, 1, givenKw);
          meterDraws.put(t, draws);
        });
  }

  /** The meter's directions in a cheap schedule at some prices, with the devices relaxed. */
  static Map<Integer, Boolean> directions(Circuit free, double[] prices) {
    double[] costs =
        free.stated.terms.stream()
            .mapToDouble(term -> term.cost + term.kw * prices[term.period])
            .toArray();
    PatternProgram program =
        new PatternProgram(
            free.home.with(List.of()), free.stated, free.stated.program, costs, 0, List.of());
    Optional<MPSolutionResponse> found = program.solve(LEAST_NODES);
    Map<Integer, Boolean> draws = new TreeMap<>();
    program.meterDraws.forEach(
        (t, binary) ->
            draws.put(
                t, found.map(solution -> solution.getVariableValue(binary) > 0.5).orElse(true)));
    return draws;
  }

  /** The best that a count of nodes finds, with its bound. */
  Optional<MPSolutionResponse> solve(int nodes) {
    return solve(model, "limits/absgap = 1e-6\nlimits/totalnodes = " + nodes);
  }

  /** The optimum with every binary free to be a fraction. */
  Optional<MPSolutionResponse> solveRelaxed() {
    return Optional.of(
            MPSolver.solveWithProto(
                MPModelRequest.newBuilder()
                    .setModel(model)
                    .setSolverType(MPModelRequest.SolverType.GLOP_LINEAR_PROGRAMMING)
                    .build()))
        .filter(found -> found.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL);
  }

  /**
   * The patterns of a wave; empty if the solver finds none.
   *
   * @param around the relaxed solution at the prices
   * @param sampled the devices in patterns that were sampled one by one
   */
  static Optional<List<DeviceModel>> near(
      HomeModel relaxed, Circuit.Solution around, double[] prices, List<DeviceModel> sampled) {
    HomeProgram stated = new HomeProgram(relaxed);
    stated.limitShortfalls(around::value);
    Program program = stated.program.copy();
    double[] givingCosts = stated.letTargetsGiveWay(program);
    double[] costs = new double[program.size()];
    for (int j = 0; j < stated.terms.size(); j++) {
      HomeProgram.Term term = stated.terms.get(j);
      costs[j] = term.cost + term.kw * prices[term.period];
    }
    double steepest = Arrays.stream(prices).map(Math::abs).max().orElse(0);
    return new PatternProgram(
            relaxed, stated, program, costs, DEPARTURE * (steepest > 0 ? steepest : 1), sampled)
        .givingLeast(givingCosts);
  }

  /** The variables of the device that is stating its patterns, in the order that it added them. */
  int[] variables() {
    return stated.variablesOf(readings.size()).toArray();
  }

  /** Its power in a period, drawn if the sign is 1 and given if it is -1. */
  private OptionalInt power(int period, int sign) {
    return IntStream.of(variables())
        .filter(j -> stated.terms.get(j).period == period && stated.terms.get(j).kw == sign)
        .findFirst();
  }

  /** Lets it draw in a period only if a binary variable is 1. */
  void drawsOnlyIf(int binary, int period) {
    power(period, 1)
        .ifPresent(drawn -> atMost(0, new int[] {drawn, binary}, 1, -stated.program.most(drawn)));
  }

  /** Lets it give in a period only if a binary variable is 0. */
  void givesOnlyUnless(int binary, int period) {
    power(period, -1)
        .ifPresent(
            given -> {
              double mostKw = stated.program.most(given);
              atMost(mostKw, new int[] {given, binary}, 1, mostKw);
            });
  }

  /** Has it draw at least some power in a period if a binary variable is 1. */
  void drawsAtLeastIf(int binary, int period, double kw) {
    atMost(0, new int[] {power(period, 1).orElseThrow(), binary}, -1, kw);
    leastPowers.get(period).addVarIndex(binary).addCoefficient(kw);
  }

  /**
   * Adds a binary variable.
   *
   * @param kw the power that it decides on
   * @param sampled whether it is 1 in the sampled pattern
   */
  int binary(double kw, boolean sampled) {
    int variable = variable(0, 1, (sampled ? -kw : kw) * departurePrice);
    model.getVariableBuilder(variable).setIsInteger(true);
    binaries++;
    return variable;
  }

  /** Adds a variable from 0 to 1, which costs as much as departing from the sample by some kW. */
  int fraction(double kw) {
    return variable(0, 1, kw * departurePrice);
  }

  /** Adds an inequality. A variable of -1 stands for 0. */
  void atMost(double limit, int[] variables, double... coefficients) {
    fill(model.addConstraintBuilder().setUpperBound(limit), variables, coefficients);
  }

  /** Limits the sum of some variables. */
  void sumAtMost(double limit, int[] variables) {
    atMost(limit, variables, IntStream.of(variables).mapToDouble(variable -> 1).toArray());
  }

  /** Adds an equation whose terms add up to 0. */
  void balance(int[] variables, double... coefficients) {
    fill(model.addConstraintBuilder().setLowerBound(0).setUpperBound(0), variables, coefficients);
  }

  private static void fill(MPConstraintProto.Builder row, int[] variables, double[] coefficients) {
    for (int i = 0; i < variables.length; i++) {
      if (variables[i] >= 0) {
        row.addVarIndex(variables[i]).addCoefficient(coefficients[i]);
      }
    }
  }

  private int variable(double least, double most, double cost) {
    model
        .addVariableBuilder()
        .setLowerBound(least)
        .setUpperBound(most)
        .setObjectiveCoefficient(cost);
    return model.getVariableCount() - 1;
  }

  /**
   * The devices in the cheapest patterns that a short search finds; empty if it finds none.
   *
   * @param scale the size of a small difference in price
   */
  Optional<List<DeviceModel>> cheapest(double scale) {
    return solve(model, FEW_NODES + "limits/absgap = " + NEAR * scale).map(this::read);
  }

  private Optional<List<DeviceModel>> givingLeast(double[] givingCosts) {
    MPModelProto.Builder giving = model.clone();
    for (int j = 0; j < giving.getVariableCount(); j++) {
      giving
          .getVariableBuilder(j)
          .setObjectiveCoefficient(j < givingCosts.length ? givingCosts[j] : 0);
    }
    int nodes = Math.max(LEAST_NODES, NODES_TIMES_BINARIES / Math.max(1, binaries));
    return solve(giving, "limits/absgap = 1e-6\nlimits/totalnodes = " + nodes)
        .map(
            least ->
                solve(withTargetsOf(least, givingCosts), FEW_NODES + "limits/gap = " + NEAR)
                    .orElse(least))
        .map(this::read);
  }

  private List<DeviceModel> read(MPSolutionResponse solution) {
    return readings.stream()
        .map(reading -> reading.committed(j -> solution.getVariableValue(j) > 0.5))
        .toList();
  }

  /** The program in which no target gives way further than in a solution, which it starts from. */
  private MPModelProto.Builder withTargetsOf(MPSolutionResponse least, double[] givingCosts) {
    MPModelProto.Builder held = model.clone();
    for (int j = 0; j < held.getVariableCount(); j++) {
      double value = least.getVariableValue(j);
      held.getSolutionHintBuilder().addVarIndex(j).addVarValue(value);
      if (j < givingCosts.length && givingCosts[j] != 0) {
        held.getVariableBuilder(j)
            .setLowerBound(Math.min(0, value))
            .setUpperBound(Math.max(0, value));
      }
    }
    return held;
  }

  private static Optional<MPSolutionResponse> solve(MPModelProto.Builder model, String limits) {
    MPSolutionResponse response =
        MPSolver.solveWithProto(
            MPModelRequest.newBuilder()
                .setModel(model)
                .setSolverType(MPModelRequest.SolverType.SCIP_MIXED_INTEGER_PROGRAMMING)
                .setSolverSpecificParameters(QUICK + limits)
                .build());
    return Optional.of(response).filter(found -> found.getVariableValueCount() > 0);
  }
}
