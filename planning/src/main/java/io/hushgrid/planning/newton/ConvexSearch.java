package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PricePoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Closes the bounds on one convex problem: a grid whose binaries are held or relaxed, and a fleet
 * whose patterns stand.
 */
final class ConvexSearch implements AutoCloseable {
  final Master master;
  final CutPool pool;
  private final PricedProblem problem;
  private final Tuning tuning;
  private final KnownSchedules schedules;
  private PricePath path;
  private @Nullable Plan held;
  private KnownSchedules.@Nullable Mixed best;
  private List<Cut> latestCuts = List.of();
  private double[][] boundPrices = {};
  private double bound = Double.NEGATIVE_INFINITY;
  private double tightening = 1;
  private double gapAtGain = Double.POSITIVE_INFINITY;
  private int roundsWithoutGain;
  private int roundsBalancing;

  /** Whether the latest prices came from another search. */
  private boolean warmStart;

  /**
   * A search that has not begun.
   *
   * @param held the plan whose binaries to hold; null to relax them
   */
  ConvexSearch(PricedProblem problem, CutPool pool, @Nullable Plan held) {
    this.problem = problem;
    this.pool = pool;
    this.held = held;
    tuning = problem.tuning();
    schedules = new KnownSchedules(problem);
    master = new Master(problem.grid(), problem.fleet(), pool);
    path = new PricePath(problem, held);
  }

  void learnCuts(PricedRound round) {
    List<Cut> cuts = round.cuts();
    cuts.forEach(pool::add);
    latestCuts = round.terms().ownCosts() ? cuts : latestCuts;
  }

  /** Takes a round's schedules, and its step if it was this search that asked. */
  void learnSchedules(PricedRound round) {
    schedules.add(round);
    warmStart = round.warmStart();
    if (round.terms().ownCosts() == problem.fleet().ownCosts()) {
      path.learn(round);
    }
  }

  /** Goes on with other binaries, from where the smoothing left this gap. */
  void hold(Plan binaries, double gap) {
    PricePath before = path;
    held = binaries;
    path = new PricePath(problem, binaries);
    if (before.hasBegun()) {
      path.takeUp(before, gap);
    }
    bound = Double.NEGATIVE_INFINITY;
    gapAtGain = Double.POSITIVE_INFINITY;
    tightening = 1;
    roundsWithoutGain = 0;
  }

  /** Judges the latest round, and solves for the bound under the present binaries. */
  void solveBound(Gap error) {
    path.judge();
    boolean quick =
        problem.fleet().nodes().size() > tuning.programs().fewNodes()
            && !master.hasBinaries()
            && !latestCuts.isEmpty();
    try {
      Optional<Priced> solved =
          quick ? master.solveLinear(held, latestCuts, error) : master.solveLinear(held, error);
      double reached = solved.map(Priced::value).orElse(Double.POSITIVE_INFINITY);
      if (!quick || reached > bound) {
        bound = reached;
        boundPrices = solved.map(Priced::prices).orElse(boundPrices);
      }
    } catch (SolverException e) {
      Trace.LOG.warn("No new bound in this round. The last holds, and new cuts will follow", e);
      master.startAfresh();
    }
  }

  /** Solves for the node prices if it has none, as after a restart. */
  void solveNodePrices() {
    if (boundPrices.length == 0) {
      solveBound(tuning.gaps().nodePrices());
    }
  }

  /** Looks for a better plan with these binaries, and says whether it found one. */
  boolean improve(@Nullable Plan binaries, Gap error) {
    if (!path.hasBegun()) {
      return false;
    }
    // Of two plans that cost the same, the later has heard more of the preferences.
    double mostCost = upperBound() + tuning.programs().roundOff() * Math.abs(upperBound());
    try {
      Optional<KnownSchedules.Mixed> found =
          schedules.cheapest(binaries, error).filter(mixed -> mixed.plan().cost() <= mostCost);
      found.ifPresent(mixed -> best = mixed);
      return found.isPresent();
    } catch (SolverException e) {
      Trace.LOG.warn("No new plan in this round. The last holds, and new schedules will follow", e);
      return false;
    }
  }

  /** Counts a round towards a gap, and gives the prices to ask in it. */
  Map<Integer, PricePoint> stepTowards(Gap wanted) {
    if (!path.hasBegun() || (warmStart && path.isFar())) {
      return path.first();
    }
    boolean falling = path.falls(smoothingGapFor(wanted));
    roundsBalancing = path.isCentred() && !path.isAnchored() && !falling ? roundsBalancing + 1 : 0;
    double open = upperBound() - bound;
    if (roundsBalancing > 1
        && (path.isBalanced() || tuning.steps().smoothingPart() * open < path.smoothingGap())
        && tightening > tuning.steps().leastTightening()) {
      tightening /= 2;
    }
    if (falling || open < tuning.limits().gain() * gapAtGain) {
      roundsWithoutGain = 0;
      gapAtGain = Math.min(gapAtGain, open);
    } else {
      roundsWithoutGain++;
    }
    Gap anchorAt = new Gap(tuning.anchors().gap() * Math.sqrt(wanted.fraction()));
    return path.stepTowards(
        smoothingGapFor(wanted),
        held == null && problem.fleet().ownCosts() ? anchorAt.at(cost()) : 0);
  }

  private double smoothingGapFor(Gap wanted) {
    return tightening * wanted.at(cost()) * tuning.steps().smoothingPart();
  }

  /** The size that the optimal cost has at least, as far as is known. */
  double cost() {
    return bound > 0 && Double.isFinite(bound) ? bound : Math.min(0, upperBound());
  }

  /** What no plan under the present binaries costs less than. */
  double bound() {
    return bound;
  }

  /** Whether the cuts allow no plan under the present binaries. */
  boolean isEmpty() {
    return bound == Double.POSITIVE_INFINITY;
  }

  /** Whether it has no plan, and goes on as a search does where there is none. */
  boolean seemsEmpty() {
    return best == null && (path.hasDiverged(tuning.limits().diverged()) || hasStalled());
  }

  boolean hasStalled() {
    return roundsWithoutGain > tuning.limits().patience();
  }

  /** What a kW is worth at each node: the prices that prove the bound, or else the path's. */
  double[][] nodePrices() {
    return boundPrices.length == 0 ? path.nodePrices() : boundPrices;
  }

  PricePath path() {
    return path;
  }

  @Nullable Plan held() {
    return held;
  }

  Optional<KnownSchedules.Mixed> best() {
    return Optional.ofNullable(best);
  }

  double upperBound() {
    return best == null ? Double.POSITIVE_INFINITY : best.plan().cost();
  }

  @Override
  public void close() {
    master.close();
  }
}
