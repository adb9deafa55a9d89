package io.hushgrid.planning.master;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.planning.supply.Tilt;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The master problem under a growing pool of cuts.
 *
 * <p>Cuts are separated on a warm linear program. The mixed-integer program gets only those that
 * have ever decided one of its solutions, and never loses one, so no dismissed choice of binaries
 * returns.
 */
public final class Master implements AutoCloseable {
  /**
   * A cut counts as broken beyond this, in the solver's units: a little above the solver's own
   * tolerance.
   */
  public static final double BREACH = 2e-8;

  private static final int MAX_SOLVES = 2000;
  private static final int NEAR_SOLVES = 4;
  private static final int NEAR_NODES = 200;

  private final Grid grid;
  private final NodeFleets fleet;
  private final CutPool pool;
  private final @Nullable Tilt tilt;
  private final OuterProblem outer;
  private final Set<CutKey> kept = new LinkedHashSet<>();
  private final Tangents keptTangents = new Tangents();
  private final Set<CutKey> entered = new LinkedHashSet<>();
  private final Set<CutKey> logged = new HashSet<>();

  /** A master problem that follows the pool as it grows. */
  public Master(Grid grid, NodeFleets fleet, CutPool pool) {
    this(grid, fleet, pool, null);
  }

  private Master(Grid grid, NodeFleets fleet, CutPool pool, @Nullable Tilt tilt) {
    this.grid = grid;
    this.fleet = fleet;
    this.pool = pool;
    this.tilt = tilt;
    this.outer = new OuterProblem(grid, fleet, pool, tilt, entered::add);
  }

  /** The same problem under a tilt. Its values hold the tilt, and so bound no cost. */
  public Master tilted(Tilt by) {
    Master tilted = new Master(grid, fleet, pool, by);
    tilted.kept.addAll(kept);
    tilted.keptTangents.addAll(keptTangents);
    return tilted;
  }

  /** Whether there is any yes-or-no choice to make. */
  public boolean hasBinaries() {
    return outer.supply().binaryCount() > 0;
  }

  /** How many there are. */
  public int binaryCount() {
    return outer.supply().binaryCount();
  }

  /** Whether two plans make the same yes-or-no choices. */
  public boolean sameBinaries(Plan one, Plan other) {
    return outer.supply().sameBinaries(one, other);
  }

  /** The solvers' unit of power, in kW. */
  public double unitKw() {
    return outer.supply().scale().kw();
  }

  /** The tangents around the last linear solution. */
  public Tangents tangents() {
    return outer.tangents();
  }

  /**
   * Solves with the binaries held as in a plan, or relaxed, and returns nothing if that is
   * infeasible.
   *
   * @param error how far the quadratic cost may be understated
   */
  public Optional<Priced> solveLinear(@Nullable Plan held, Gap error) {
    Optional<Priced> solution = outer.solve(held, error);
    kept.addAll(outer.binding());
    keptTangents.addAll(outer.tangents());
    return solution;
  }

  /** The same under one round's cuts alone: see {@link RoundBound}. */
  public Optional<Priced> solveLinear(@Nullable Plan held, List<Cut> round, Gap error) {
    round.forEach(cut -> entered.add(new CutKey(cut)));
    return RoundBound.of(grid, fleet, held, round, error);
  }

  /** Drops the cuts that do not bind from the linear program, after its solver has failed. */
  public void startAfresh() {
    outer.rebuild();
  }

  /** Gives cuts to every later mixed-integer solve. */
  public void keep(List<Cut> cuts) {
    cuts.forEach(cut -> kept.add(new CutKey(cut)));
  }

  /**
   * Solves once with the binaries free. The bound is true; the plan may break cuts not yet kept.
   *
   * @param error what the solver's own gap and the tangents may each take
   */
  public MasterSolved solve(Gap error, Duration limit) {
    Optional<Priced> relaxed = solveLinear(null, error);
    if (relaxed.isEmpty()) {
      return new MasterSolved(null, null, true);
    }
    double floor = relaxed.get().value();
    if (outer.isWhole()) {
      return new MasterSolved(floor, relaxed.get().plan(), false);
    }
    try (Solver solver = Solver.mixedInteger()) {
      SupplyModel supply = new SupplyModel(solver, grid, fleet, keptTangents);
      supply.makeBinariesWhole();
      if (tilt != null) {
        supply.tilt(tilt);
      }
      CutRows rows = new CutRows(solver, supply, fleet);
      kept.forEach(key -> rows.add(key.cut()));
      if (solver.solveMixed(error.at(floor) / supply.scale().money(), limit)) {
        // OR-Tools does not pass on HiGHS's own bound, so allow for the whole of its gap.
        return new MasterSolved(
            Math.max(floor, supply.value() - error.at(floor)), supply.plan(), false);
      }
      return new MasterSolved(
          floor, solver.guessMixed(limit.dividedBy(2)) ? supply.plan() : null, false);
    }
  }

  /**
   * The cheapest plan under the cuts whose binaries differ in only a few from a plan's, as far as a
   * short search finds it. It proves no bound.
   */
  public Optional<Plan> solveNear(Plan near, int changes, Gap error, Duration limit) {
    Plan found = null;
    for (int cutsBefore = -1, solves = 0;
        cutsBefore < kept.size() && solves < NEAR_SOLVES;
        solves++) {
      cutsBefore = kept.size();
      try (Solver solver = Solver.mixedInteger()) {
        SupplyModel supply = new SupplyModel(solver, grid, fleet, keptTangents);
        supply.makeBinariesWhole();
        supply.stayNear(near, changes);
        supply.hint(near, List.of());
        CutRows rows = new CutRows(solver, supply, fleet);
        kept.forEach(key -> rows.add(key.cut()));
        Plan held =
            solver.searchMixed(error.at(near.cost()) / supply.scale().money(), NEAR_NODES, limit)
                ? solveLinear(supply.plan(), error).map(Priced::plan).orElse(null)
                : null;
        found = held != null && (found == null || held.cost() < found.cost()) ? held : found;
      }
    }
    return Optional.ofNullable(found);
  }

  /**
   * Solves until the plan keeps every cut in the pool and is within the gap of the bound. If the
   * time runs out first, it gives the best of each.
   */
  public MasterSolved solveFully(Gap gap, Duration limit) {
    long began = System.nanoTime();
    double bound = Double.NEGATIVE_INFINITY;
    Plan best = null;
    for (int solves = 0; solves < MAX_SOLVES; solves++) {
      Duration left = limit.minusNanos(System.nanoTime() - began);
      if (solves > 0 && left.toMillis() <= 0) {
        break;
      }
      MasterSolved solved = solve(gap.part(0.25), solves == 0 ? limit : left);
      if (solved.infeasible()) {
        return solved;
      }
      double boundBefore = bound;
      bound = Math.max(bound, requireNonNull(solved.lowerBound()));
      int cutsBefore = kept.size();
      Optional<Priced> held =
          solved.plan() == null ? Optional.empty() : solveLinear(solved.plan(), gap.part(0.25));
      if (held.isPresent()) {
        Plan plan = held.get().plan();
        boolean repeated =
            best != null
                && sameBinaries(best, plan)
                && kept.size() == cutsBefore
                && bound <= boundBefore;
        best = best == null || plan.cost() < best.cost() ? plan : best;
        if (repeated) {
          break;
        }
      }
      if (best != null && gap.closes(bound, best.cost())) {
        break;
      }
    }
    return new MasterSolved(bound, best, false);
  }

  /** Notes that cuts are on the log already, as they are after a restart. */
  public void recall(CutsAdded added) {
    added.cuts().forEach(cut -> logged.add(new CutKey(cut)));
  }

  /** The cuts that have entered and are not yet on the log, in batches that fit a record. */
  public List<CutsAdded> takeNewCuts() {
    List<Cut> fresh = entered.stream().filter(logged::add).map(CutKey::cut).toList();
    entered.clear();
    int batch = 200;
    return IntStream.iterate(0, from -> from < fresh.size(), from -> from + batch)
        .mapToObj(from -> new CutsAdded(fresh.subList(from, Math.min(fresh.size(), from + batch))))
        .toList();
  }

  @Override
  public void close() {
    outer.close();
  }
}
