package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which of the supply's binaries the relaxed search holds next. */
final class BinaryChoices {
  private final PricedProblem problem;
  private final ConvexSearch convex;
  private final BinaryTuning tuning;
  private final List<Plan> tried = new ArrayList<>();
  private double margin;
  private double costAtNear = Double.POSITIVE_INFINITY;

  BinaryChoices(PricedProblem problem, ConvexSearch convex) {
    this.problem = problem;
    this.convex = convex;
    tuning = problem.tuning().binaries();
    margin = problem.grid().generators().isEmpty() ? 0 : tuning.firstMargin();
  }

  void tried(Plan binaries) {
    tried.add(binaries);
  }

  /**
   * Takes note that the held binaries cannot serve the fleet.
   *
   * @param noGoodPlan whether finding some that do matters more than their cost
   */
  void unservable(boolean noGoodPlan) {
    margin = Math.max(tuning.firstMargin(), noGoodPlan ? 2 * margin : margin);
  }

  /**
   * Binaries near the best plan's, if the last such choice gained and the cuts promise more. Far
   * from that plan they promise much more than a choice keeps.
   *
   * @param gain the least that is worth a choice
   * @param last whether too few rounds are left to look further out
   */
  Optional<Plan> nearBest(double lowerBound, Gap gain, Gap error, boolean last) {
    Plan best = convex.best().map(Proposal::plan).orElse(null);
    Plan held = convex.held();
    if (best == null || held == null) {
      return Optional.empty();
    }
    // A plan that merely keeps the generators running is no place to look.
    boolean promising =
        problem.grid().generators().isEmpty() || tuning.promising().closes(lowerBound, best.cost());
    boolean looks = last || (promising && !gain.closes(best.cost(), costAtNear));
    costAtNear = looks ? best.cost() : Double.POSITIVE_INFINITY;
    if (!looks) {
      return Optional.empty();
    }
    Master master = convex.master;
    boolean unfinished =
        master
            .solveLinear(best, error)
            .filter(own -> !gain.closes(own.value(), best.cost()))
            .isPresent();
    if (unfinished && !(convex.hasStalled() && master.sameBinaries(best, held))) {
      return Optional.of(best);
    }
    return IntStream.iterate(
            tuning.fewestChanges(),
            changes -> changes < master.binaryCount() && changes <= tuning.mostChanges(),
            changes -> 2 * changes)
        .mapToObj(changes -> master.solveNear(best, changes, error, tuning.shortestSolve()))
        .flatMap(Optional::stream)
        .filter(
            plan ->
                !gain.part(2).closes(plan.cost(), best.cost()) && !master.sameBinaries(plan, held))
        .findFirst();
  }

  /** The cheapest binaries that the cuts allow, with a bound on every choice. */
  MasterSolved anywhere(Gap error, Duration timeLeft) {
    Duration part = timeLeft.dividedBy(tuning.solvesInTimeLeft());
    Duration limit =
        Collections.max(
            List.of(tuning.shortestSolve(), Collections.min(List.of(tuning.longestSolve(), part))));
    MasterSolved free = convex.master.solveFully(error, limit);
    return free.infeasible() || margin == 0 ? free : withMargin(free, error, limit);
  }

  /**
   * Cuts know only part of the losses, so the cheapest binaries that they allow may be just too
   * few. A margin on the load then finds some that serve.
   */
  private MasterSolved withMargin(MasterSolved free, Gap error, Duration limit) {
    Grid grid = problem.grid();
    double marginKw = margin * PriceScale.of(problem).widthKw() / grid.horizon().periods();
    Grid padded =
        grid.withLoads(
            Arrays.stream(grid.baseLoadKw()).map(kw -> kw + marginKw).toArray(),
            grid.pvKw(),
            grid.reserveKwPerAbsentAgent(),
            grid.network());
    try (Master cautious = new Master(padded, problem.fleet(), convex.pool)) {
      Plan safer = cautious.solveFully(error, limit).plan();
      return safer == null
              || tried.stream().anyMatch(earlier -> convex.master.sameBinaries(earlier, safer))
          ? free
          : new MasterSolved(free.lowerBound(), safer, false);
    }
  }
}
