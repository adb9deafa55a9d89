package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PricePoint;
import java.time.Duration;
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
  private @Nullable Proposal best;
  private List<Cut> latestCuts = List.of();
  private double[][] boundPrices = {};
  private double bound = Double.NEGATIVE_INFINITY;
  private double tightening = 1;
  private double gapAtGain = Double.POSITIVE_INFINITY;
  private int roundsWithoutGain;
  private int roundsBalancing;
  private int roundsForPlan;
  private boolean hasBalanced;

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
    path = new PricePath(problem, held, PriceScale.of(problem));
  }

  /** Has it fall back on another search's prices, if its first ones turn out to be far off. */
  void fallBackOn(ConvexSearch other) {
    path.inherit(other.path);
  }

  /** Takes in a round, and solves nothing. */
  void learn(PricedRound round) {
    List<Cut> cuts = round.cuts();
    cuts.forEach(pool::add);
    latestCuts = round.terms().ownCosts() ? cuts : latestCuts;
    learnSchedules(round);
  }

  /** Takes a round's schedules, and its step if it was this search that asked. */
  void learnSchedules(PricedRound round) {
    schedules.add(round);
    boolean followsWarmStart = warmStart;
    warmStart = round.warmStart();
    if (round.terms().ownCosts() == problem.fleet().ownCosts()) {
      PriceScale scale =
          (warmStart || followsWarmStart ? PriceScale.of(problem) : path.scale())
              .holding(round, tuning);
      if (!scale.equals(path.scale())) {
        PricePath before = path;
        path = new PricePath(problem, held, scale);
        if (!before.hasBegun()) {
          path.inherit(before);
        }
        gapAtGain = Double.POSITIVE_INFINITY;
        roundsWithoutGain = 0;
      }
      path.learn(round);
    }
  }

  /** Goes on with other binaries, from where the smoothing left this gap. */
  void hold(Plan binaries, double gap) {
    if (held != null && master.sameBinaries(held, binaries)) {
      return;
    }
    PricePath before = path;
    held = binaries;
    path = new PricePath(problem, binaries, before.scaleLeaving(gap));
    if (before.hasBegun()) {
      path.takeUp(before, gap);
    }
    bound = Double.NEGATIVE_INFINITY;
    gapAtGain = Double.POSITIVE_INFINITY;
    tightening = 1;
    roundsWithoutGain = 0;
    roundsForPlan = 0;
    hasBalanced = false;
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
      Optional<Proposal> found =
          schedules.cheapest(binaries, error).filter(mixed -> mixed.plan().cost() <= mostCost);
      found.ifPresent(mixed -> best = mixed);
      return found.isPresent();
    } catch (SolverException e) {
      Trace.LOG.warn("No new plan in this round. The last holds, and new schedules will follow", e);
      return false;
    }
  }

  /** Binaries that serve a mix of the schedules so far, if a short search finds any. */
  Optional<Plan> servingBinaries(Duration limit) {
    return path.hasBegun() ? schedules.binaries(limit) : Optional.empty();
  }

  /** The prices that come nearer to a balance, under the same smoothing. */
  SearchPhase.AtPrices balance() {
    return new SearchPhase.AtPrices(path.stepTowards(Double.POSITIVE_INFINITY, 0));
  }

  /** Counts a round towards a gap, and gives the prices to ask in it. */
  SearchPhase.AtPrices next(Gap wanted) {
    return new SearchPhase.AtPrices(stepTowards(wanted));
  }

  private Map<Integer, PricePoint> stepTowards(Gap wanted) {
    if (!path.hasBegun() || (warmStart && path.isFar())) {
      return new AskedPrices(problem).first(PriceScale.of(problem));
    }
    if (path.isLost()) {
      return path.retreat();
    }
    if (path.isCapped()) {
      return path.firstHigher();
    }
    // Where generators are off, only totals that are in balance make a plan.
    double open = upperBound() - bound;
    if (held != null
        && !hasBalanced
        && path.isCentred()
        && open > tuning.binaries().noPlan() * path.smoothingGap()) {
      hasBalanced = path.isBalanced() || ++roundsForPlan >= tuning.binaries().balancingRounds();
      return balance().prices();
    }
    count(wanted, open);
    Gap anchorAt = new Gap(tuning.anchors().gap() * Math.sqrt(wanted.fraction()));
    return path.stepTowards(
        smoothingGapFor(wanted),
        held == null && problem.fleet().ownCosts() ? anchorAt.at(cost()) : 0);
  }

  /** Notes whether a round has gained, and aims lower if the gap stays open in a balance. */
  private void count(Gap wanted, double open) {
    boolean falling = path.falls(smoothingGapFor(wanted));
    roundsBalancing = path.isCentred() && !path.isAnchored() && !falling ? roundsBalancing + 1 : 0;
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
  }

  private double smoothingGapFor(Gap wanted) {
    return tightening * wanted.at(cost()) * tuning.steps().smoothingPart();
  }

  /**
   * The size that the optimal cost has at least, as far as is known. With no plan it is a guess.
   */
  double cost() {
    if (Double.isFinite(bound) && (bound > 0 || best == null)) {
      return bound;
    }
    return Math.min(0, upperBound());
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
    return best == null && ((path.isCapped() && path.scale().guesses() > 0) || hasStalled());
  }

  /** Whether it cannot be served at any price that the grid names. */
  boolean isUnservable() {
    return isEmpty() || (path.isCapped() && path.scale().penalties().isEmpty());
  }

  /** Whether it is half way to having stalled. */
  boolean isStalling() {
    return 2 * roundsWithoutGain > tuning.limits().patience();
  }

  boolean hasStalled() {
    return roundsWithoutGain > tuning.limits().patience();
  }

  /** What a kW is worth at each node: the prices that prove the bound, or else the path's. */
  double[][] nodePrices() {
    return boundPrices.length == 0 ? path.nodePrices() : boundPrices;
  }

  Trace.Standing standing(String phase) {
    return new Trace.Standing(phase, path, bound, upperBound());
  }

  PricePath path() {
    return path;
  }

  @Nullable Plan held() {
    return held;
  }

  Optional<Proposal> best() {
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
