package io.hushgrid.planning.master;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.planning.supply.Tilt;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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
  private final Map<CutKey, MPConstraint> rows = new LinkedHashMap<>();
  private final Consumer<CutKey> onEntry;
  private final @Nullable Tilt tilt;
  private List<CutKey> binding = List.of();
  private Tangents tangents = new Tangents();
  private boolean whole;
  private int rowsWhenBuilt;
  private Solver solver;
  private SupplyModel supply;
  private CutRows cutRows;

  /** A problem that tells of each cut that it gives a row. */
  OuterProblem(
      Grid grid, NodeFleets fleet, CutPool pool, @Nullable Tilt tilt, Consumer<CutKey> onEntry) {
    this.tilt = tilt;
    this.onEntry = onEntry;
    this.grid = grid;
    this.fleet = fleet;
    this.pool = pool;
    build();
  }

  private void build() {
    solver = Solver.gainingRows();
    supply = new SupplyModel(solver, grid, fleet, tangents);
    if (tilt != null) {
      supply.tilt(tilt);
    }
    cutRows = new CutRows(solver, supply, fleet);
    rows.clear();
    addRows(binding);
    rowsWhenBuilt = solver.model().numConstraints();
  }

  /**
   * Solves under every cut in the pool.
   *
   * @param held the plan whose binaries to hold; null to relax them
   * @param error how far the quadratic cost may be understated
   * @return nothing if no total is feasible
   */
  Optional<Priced> solve(@Nullable Plan held, Gap error) {
    if (solver.model().numConstraints()
        > rowsWhenBuilt + (6 * grid.horizon().periods() + 200) * fleet.nodes().size()) {
      // OR-Tools cannot take a row out, so slack cuts and far tangents go by starting again.
      rebuild();
    }
    supply.hold(held);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      if (!solver.solveLinear()) {
        binding = List.copyOf(rows.keySet());
        return Optional.empty();
      }
      Priced solution = new Priced(supply.value(), supply.plan(), supply.prices());
      List<CutKey> broken = new ArrayList<>();
      for (int node : fleet.nodes()) {
        double ownCost = supply.ownCost(node).solutionValue() * supply.scale().money();
        double[] drawnKw = solution.plan().aggregateKwAt(node);
        double[] fullKw = cutRows.filledUp(node, drawnKw);
        broken.addAll(pool.violated(node, drawnKw, fullKw, ownCost, supply.scale()));
      }
      binding =
          rows.entrySet().stream()
              .filter(row -> row.getValue().basisStatus() != MPSolver.BasisStatus.BASIC)
              .map(Map.Entry::getKey)
              .toList();
      whole = supply.binariesAreWhole();
      boolean refined = supply.refine(error.at(solution.value()));
      if (!addRows(broken) && !refined) {
        tangents = supply.tangentsNear(solution.plan());
        return Optional.of(solution);
      }
    }
    throw new SolverException("the cuts did not settle in " + MAX_PASSES + " passes");
  }

  void rebuild() {
    solver.close();
    build();
  }

  private boolean addRows(List<CutKey> cuts) {
    int before = rows.size();
    for (CutKey key : cuts) {
      onEntry.accept(key);
      rows.computeIfAbsent(key, unused -> cutRows.add(key.cut()));
    }
    return rows.size() > before;
  }

  /** Cuts that are enough to prove the last solve's value, or its infeasibility. */
  List<CutKey> binding() {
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
