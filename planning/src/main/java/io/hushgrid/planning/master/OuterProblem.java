package io.hushgrid.planning.master;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The master problem as a linear program, with its binaries held or relaxed. It takes cuts from the
 * pool as they are broken.
 */
final class OuterProblem implements AutoCloseable {

  private static final int MAX_PASSES = 10_000;

  private final Grid grid;
  private final NodeFleets fleet;
  private final CutPool pool;
  private final Map<CutKey, Cut> entered = new LinkedHashMap<>();
  private final Map<CutKey, Cut> rows = new LinkedHashMap<>();
  private final List<MPConstraint> constraints = new ArrayList<>();
  private List<Cut> binding = List.of();
  private Tangents tangents = new Tangents();
  private boolean whole;
  private int rowsWhenBuilt;
  private Solver solver;
  private SupplyModel supply;
  private CutRows cutRows;

  OuterProblem(Grid grid, NodeFleets fleet, CutPool pool) {
    this.grid = grid;
    this.fleet = fleet;
    this.pool = pool;
    build(List.of());
  }

  private void build(List<Cut> cuts) {
    solver = Solver.gainingRows();
    supply = new SupplyModel(solver, grid, fleet, tangents);
    cutRows = new CutRows(solver, supply, fleet);
    rows.clear();
    constraints.clear();
    addRows(cuts);
    rowsWhenBuilt = solver.model().numConstraints();
  }

  /**
   * Solves under every cut in the pool.
   *
   * @param held the plan whose binaries to hold; null to relax them
   * @param tolerance how far the quadratic cost may be understated, given the value
   * @return nothing if no total is feasible
   */
  Optional<Priced> solve(@Nullable Plan held, DoubleUnaryOperator tolerance) {
    if (solver.model().numConstraints()
        > rowsWhenBuilt + (6 * grid.horizon().periods() + 200) * fleet.nodes().size()) {
      // OR-Tools cannot take a row out, so slack cuts and far tangents go by starting again.
      rebuild();
    }
    supply.hold(held);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      if (!solver.solveLinear()) {
        binding = List.copyOf(rows.values());
        return Optional.empty();
      }
      Priced solution = new Priced(supply.value(), supply.plan(), supply.prices());
      List<Cut> broken =
          fleet.nodes().stream()
              .flatMap(
                  node ->
                      pool
                          .violated(
                              node,
                              solution.plan().aggregateKwAt(node),
                              supply.ownCost(node).solutionValue() * supply.scale().money(),
                              supply.scale())
                          .stream())
              .toList();
      List<Cut> cuts = List.copyOf(rows.values());
      binding =
          IntStream.range(0, cuts.size())
              .filter(i -> constraints.get(i).basisStatus() != MPSolver.BasisStatus.BASIC)
              .mapToObj(cuts::get)
              .toList();
      whole = supply.binariesAreWhole();
      boolean refined = supply.refine(tolerance.applyAsDouble(solution.value()));
      if (!addRows(broken) && !refined) {
        tangents = supply.tangentsNear(solution.plan());
        return Optional.of(solution);
      }
    }
    throw new SolverException("the cuts did not settle in " + MAX_PASSES + " passes");
  }

  void rebuild() {
    solver.close();
    build(binding);
  }

  private boolean addRows(List<Cut> cuts) {
    int before = rows.size();
    for (Cut cut : cuts) {
      CutKey key = new CutKey(cut);
      entered.putIfAbsent(key, cut);
      if (rows.putIfAbsent(key, cut) == null) {
        constraints.add(cutRows.add(cut));
      }
    }
    return rows.size() > before;
  }

  /** Counts a cut as entered, though it has no row here. */
  void enter(Cut cut) {
    entered.putIfAbsent(new CutKey(cut), cut);
  }

  /** The cuts that have entered since the last call. */
  Map<CutKey, Cut> takeEntered() {
    Map<CutKey, Cut> taken = new LinkedHashMap<>(entered);
    entered.clear();
    return taken;
  }

  /** Cuts that are enough to prove the last solve's value, or its infeasibility. */
  List<Cut> binding() {
    return binding;
  }

  /** The tangents around the last solution. */
  Tangents tangents() {
    return tangents;
  }

  /** Whether the last solution has no binary at a fraction. */
  boolean isWhole() {
    return whole;
  }

  SupplyModel supply() {
    return supply;
  }

  @Override
  public void close() {
    solver.close();
  }
}
