package io.hushgrid.problems.central;

import static io.hushgrid.problems.central.CentralProgram.INFINITY;

import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import io.hushgrid.agent.device.Household;
import io.hushgrid.problems.central.CentralProgram.Row;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a utility would do with no privacy: one model that sees the grid and every device.
 *
 * <p>It states the rules of the supply and of the devices a second time, on purpose. The methods
 * are tested against its optimum, and a mistake in a statement that both used would change both
 * results alike, and pass. So a new rule is written here too, from the docs and not from the other
 * code.
 */
public final class CentralModel {
  /** Stands in for a limit on power where a polyhedron states none. */
  static final double LARGE_KW = 1e6;

  /** From about this many variables, an interior point method is quicker than the simplex. */
  private static final int MANY_VARIABLES = 4000;

  private static final Duration AMPLE = Duration.ofMinutes(10);

  final CentralProgram program = new CentralProgram();
  final int[] imports;
  final List<int[]> nodeFlows = new ArrayList<>();
  final CentralDevices devices;
  final List<int[][]> outputs;
  private final int[] squares;
  private final double perKwSquared;
  private final Map<Integer, List<Double>> tangentsKw = new HashMap<>();

  /**
   * How a solve ended.
   *
   * @param status OPTIMAL, INFEASIBLE, or FAILED if it was stopped or the solver gave up.
   * @param cost The optimum; NaN if there is none.
   */
  public record Result(Status status, double cost) {}

  /** What a battery with losses may do. */
  public enum Losses {
    /** It keeps to the safe set, as under chain. */
    SAFE_SET,
    /** It has its true level, and may charge and discharge at once, which gives a lower bound. */
    RELAXED,
    /** It has its true level, and one direction in each period. */
    ONE_DIRECTION,
    /** The same, and chargers and appliances keep their rules too: the whole problem. */
    EXACT
  }

  /**
   * What a solve has proven of the optimum.
   *
   * @param least No plan costs less; infinite if there is none.
   * @param most Some plan costs this; infinite if none was found.
   */
  public record Bracket(double least, double most) {}

  /** Builds the model that chain and the paper's methods solve. */
  public CentralModel(Grid grid, List<Household> fleet) {
    this(grid, fleet, Losses.SAFE_SET);
  }

  /** Builds the model. */
  public CentralModel(Grid grid, List<Household> fleet, Losses losses) {
    Horizon horizon = grid.horizon();
    int periods = horizon.periods();
    Row[] balance = new Row[periods];
    Row[] spill = new Row[periods];
    for (int t = 0; t < periods; t++) {
      double freeKw = grid.pvKw()[t] - grid.baseLoadKw()[t];
      int unused = program.variable(0, INFINITY, 0);
      balance[t] = program.row(freeKw, freeKw).plus(1, unused);
      spill[t] = program.atMost(grid.pvKw()[t]).plus(1, unused);
    }
    devices = new CentralDevices(program, grid, losses);
    List<Row[]> nodes = addNetwork(grid, balance);
    fleet.forEach(home -> devices.add(home, nodes.get(grid.nodeNumber(home.node()))));
    outputs =
        grid.generators().stream()
            .map(unit -> CentralGenerator.add(program, unit, horizon, balance, spill))
            .toList();
    Connection link = grid.connection();
    perKwSquared = link == null ? 0 : link.quadraticCost() * horizon.hours();
    int[] exports = new int[periods];
    imports = link == null ? new int[0] : connect(grid, link, balance, exports);
    grid.commitments()
        .forEach(
            promised ->
                CentralCommitment.add(
                    program,
                    promised,
                    horizon,
                    promised.node() == 0
                        ? List.of(imports, exports)
                        : List.of(nodeFlows.get(promised.node() - 1))));
    squares =
        IntStream.range(0, perKwSquared > 0 ? periods : 0)
            .map(t -> program.variable(0, INFINITY, 1))
            .toArray();
  }

  /** Returns the balance rows of every node, the root first. */
  private List<Row[]> addNetwork(Grid grid, Row[] root) {
    List<Row[]> balances = new ArrayList<>();
    balances.add(root);
    for (NetworkNode node : grid.network()) {
      balances.add(
          CentralProgram.rows(
              root.length,
              t ->
                  program
                      .row(-node.baseLoadKw()[t], -node.baseLoadKw()[t])
                      .plus(-1, program.variable(0, node.pvKw()[t], 0))));
    }
    for (int n = 1; n < balances.size(); n++) {
      NetworkNode node = grid.network().get(n - 1);
      int[] flows = new int[root.length];
      nodeFlows.add(flows);
      for (int t = 0; t < root.length; t++) {
        int flow =
            limited(
                -node.exportLimitKw()[t],
                node.importLimitKw()[t],
                0,
                node.overloadPricePerKwh(),
                grid.horizon());
        flows[t] = flow;
        balances.get(n)[t].plus(-1, flow);
        balances.get(node.parent())[t].plus(1, flow);
      }
    }
    return balances;
  }

  /** A flow that may pass its upper limit only if that has a price. */
  private int limited(
      double leastKw,
      double limitKw,
      double pricePerKwh,
      @Nullable Double overloadPrice,
      Horizon horizon) {
    int flow =
        program.variable(
            leastKw, overloadPrice == null ? limitKw : INFINITY, pricePerKwh * horizon.hours());
    if (overloadPrice != null) {
      program
          .atMost(limitKw)
          .plus(1, flow)
          .plus(-1, program.variable(0, INFINITY, overloadPrice * horizon.hours()));
    }
    return flow;
  }

  private int[] connect(Grid grid, Connection link, Row[] balance, int[] exports) {
    double hours = grid.horizon().hours();
    double generationKw = grid.generators().stream().mapToDouble(Generator::maxKw).sum();
    int peak = program.variable(0, INFINITY, link.peakPricePerKw());
    int[] bought = new int[balance.length];
    for (int t = 0; t < balance.length; t++) {
      bought[t] =
          limited(
              0,
              link.importLimitKw()[t],
              link.importPricePerKwh()[t],
              link.overloadPricePerKwh(),
              grid.horizon());
      int sold = program.variable(0, link.exportLimitKw()[t], -link.exportPricePerKwh()[t] * hours);
      exports[t] = sold;
      balance[t].plus(-1, bought[t]).plus(1, sold);
      program.atMost(link.peakSoFarKw()).plus(1, bought[t]).plus(-1, peak);
      if (link.exportLimitKw()[t] > 0
          && link.exportPricePerKwh()[t] > link.importPricePerKwh()[t]) {
        double reachKw =
            Math.min(LARGE_KW, devices.reachKw(t))
                + Math.abs(grid.baseLoadKw()[t])
                + grid.pvKw()[t]
                + generationKw
                + belowKw(grid, t);
        int selling = program.binary(0);
        program.atMost(0).plus(1, sold).plus(-reachKw, selling);
        program.atMost(reachKw).plus(1, bought[t]).plus(reachKw, selling);
      }
    }
    return bought;
  }

  private static double belowKw(Grid grid, int t) {
    return grid.network().stream()
        .mapToDouble(node -> Math.abs(node.baseLoadKw()[t]) + node.pvKw()[t])
        .sum();
  }

  /** A name that only the same model has, until it is solved. */
  public String fingerprint() {
    return program.fingerprint() + "-" + perKwSquared;
  }

  /** How many yes-or-no choices it has. */
  public int binaries() {
    return program.binaries();
  }

  /** The back ends that can solve this model. */
  public List<BackEnd> backEnds() {
    return Stream.of(BackEnd.values())
        .filter(backEnd -> backEnd.isMixed() == program.isMixed())
        .toList();
  }

  /** Solves to well within any gap that a run would be asked for, as a reference. */
  public Result optimum() {
    return solve(program.isMixed() ? BackEnd.HIGHS_MIXED : BackEnd.GLOP, 1e-8, Duration.ofHours(1));
  }

  /**
   * Solves to a relative gap. A quadratic cost goes in as tangents, added until they are within it.
   */
  public Result solve(BackEnd backEnd, double gap, Duration limit) {
    Instant stopAt = Instant.now().plus(limit);
    for (Duration left = limit;
        left.toMillis() > 0;
        left = Duration.between(Instant.now(), stopAt)) {
      MPSolutionResponse solution = program.solve(backEnd, gap, left);
      if (solution.getStatus() != MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
        return new Result(
            solution.getStatus() == MPSolverResponseStatus.MPSOLVER_INFEASIBLE
                ? Status.INFEASIBLE
                : Status.FAILED,
            Double.NaN);
      }
      if (!refine(solution, gap)) {
        return new Result(Status.OPTIMAL, trueCost(solution));
      }
    }
    return new Result(Status.FAILED, Double.NaN);
  }

  /** Brackets the optimum from below, with every binary free to be a fraction. */
  public Bracket relaxedBracket(double gap) {
    Bracket relaxed = narrow(left -> solveRelaxation(), gap, 0, AMPLE);
    return program.isMixed() ? new Bracket(relaxed.least(), INFINITY) : relaxed;
  }

  /**
   * Narrows the optimum down to a relative gap, or as far as the time allows. Of the mixed back
   * ends, SCIP alone gives its best plan and bound when its time is up.
   */
  public Bracket bracket(BackEnd backEnd, double gap, Duration limit) {
    if (squares.length > 0) {
      // The relaxation finds most of the tangents, at a small part of the cost.
      relaxedBracket(gap);
    }
    // Through OR-Tools, HiGHS gives its plan's cost as its bound.
    return narrow(
        left -> withoutFalseBound(backEnd, program.solve(backEnd, gap, left)), gap, gap, limit);
  }

  private static MPSolutionResponse withoutFalseBound(
      BackEnd backEnd, MPSolutionResponse solution) {
    return backEnd == BackEnd.SCIP
        ? solution
        : solution.toBuilder().clearBestObjectiveBound().build();
  }

  private Bracket narrow(
      Function<Duration, MPSolutionResponse> solver, double gap, double solverGap, Duration limit) {
    Instant stopAt = Instant.now().plus(limit);
    double least = -INFINITY;
    double most = INFINITY;
    for (Duration left = limit;
        left.toMillis() > 0;
        left = Duration.between(Instant.now(), stopAt)) {
      MPSolutionResponse solution = solver.apply(left);
      MPSolverResponseStatus status = solution.getStatus();
      if (status == MPSolverResponseStatus.MPSOLVER_INFEASIBLE) {
        return new Bracket(INFINITY, INFINITY);
      }
      boolean optimal = status == MPSolverResponseStatus.MPSOLVER_OPTIMAL;
      if (!optimal && status != MPSolverResponseStatus.MPSOLVER_FEASIBLE) {
        break;
      }
      double cost = solution.getObjectiveValue();
      if (optimal) {
        least = Math.max(least, cost - solverGap * Math.abs(cost));
      }
      if (solverGap > 0 && solution.hasBestObjectiveBound()) {
        least = Math.max(least, solution.getBestObjectiveBound());
      }
      most = Math.min(most, trueCost(solution));
      if (!refine(solution, gap)) {
        break;
      }
    }
    return new Bracket(least, most);
  }

  private MPSolutionResponse solveRelaxation() {
    MPSolutionResponse quick =
        program.solve(
            program.size() < MANY_VARIABLES ? BackEnd.GLOP : BackEnd.HIGHS_INTERIOR_POINT,
            1e-9,
            AMPLE);
    return quick.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL
        ? quick
        : program.solve(BackEnd.HIGHS_SIMPLEX, 0, AMPLE);
  }

  /**
   * The least import limit, the same in every period, under which the relaxation has a plan.
   *
   * @param node the node to limit, where 0 is the connection
   * @throws IllegalStateException if it has none under any limit
   */
  public static double leastLimitKw(Grid grid, List<Household> fleet, int node) {
    CentralModel model = new CentralModel(grid, fleet, Losses.RELAXED);
    model.program.forgetCosts();
    int limit = model.program.variable(0, INFINITY, 1);
    for (int flow : node == 0 ? model.imports : model.nodeFlows.get(node - 1)) {
      model.program.atMost(0).plus(1, flow).plus(-1, limit);
    }
    MPSolutionResponse solution = model.solveRelaxation();
    if (solution.getStatus() != MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
      throw new IllegalStateException("no limit allows a plan: " + solution.getStatus());
    }
    return solution.getObjectiveValue();
  }

  /** A solution's cost with the squares themselves in place of their tangents. */
  double trueCost(MPSolutionResponse solution) {
    double cost = solution.getObjectiveValue();
    for (int t = 0; t < squares.length; t++) {
      double kw = solution.getVariableValue(imports[t]);
      cost += perKwSquared * kw * kw - solution.getVariableValue(squares[t]);
    }
    return cost;
  }

  /** Adds the tangents that a solution shows to be missing, and says whether there were any. */
  private boolean refine(MPSolutionResponse solution, double gap) {
    double tolerance = gap * Math.max(1, Math.abs(solution.getObjectiveValue()));
    boolean refined = false;
    for (int t = 0; t < squares.length; t++) {
      refined |= touchAround(t, solution.getVariableValue(imports[t]), tolerance / squares.length);
    }
    return refined;
  }

  /**
   * Fills the space up to the nearest tangent with more, unless that one is within the tolerance.
   */
  private boolean touchAround(int period, double kw, double tolerance) {
    List<Double> touched =
        tangentsKw.computeIfAbsent(period, unused -> new ArrayList<>(List.of(0.0)));
    double distance = touched.stream().mapToDouble(at -> Math.abs(at - kw)).min().orElseThrow();
    if (perKwSquared * distance * distance <= tolerance) {
      return false;
    }
    for (int step = -7; step <= 7; step++) {
      double at = kw + step * distance / 8;
      touched.add(at);
      program
          .atMost(perKwSquared * at * at)
          .plus(2 * perKwSquared * at, imports[period])
          .plus(-1, squares[period]);
    }
    return true;
  }
}
