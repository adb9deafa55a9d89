package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.supply.MinimumTimes;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PricePoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Closes the bounds on one convex problem: a grid whose switches are held or relaxed, and a fleet
 * whose patterns stand.
 */
final class ConvexSearch implements AutoCloseable {

  /**
   * With no plan in hand, prices beyond this multiple of the steepest suggest that there is none.
   */
  static final double DIVERGED = 100;

  /** The gap must shrink by a tenth, or the smoothing fall, within this many rounds. */
  private static final int PATIENCE = 25;

  /**
   * What an anchor leaves of the gap is about the square of its own, so it is set at this multiple
   * of the wanted gap's root.
   */
  private static final double ANCHOR_AT = 0.06;

  /** With more nodes than this, the master problem takes far longer than the rest of a round. */
  private static final int FEW_NODES = 4;

  final Master master;
  final CutPool pool;
  private final Grid grid;
  private final NodeFleets fleet;
  private final PriceScale scale;
  private final KnownSchedules schedules = new KnownSchedules();
  private PricePath path;
  private @Nullable Plan held;
  private KnownSchedules.@Nullable Mixed best;
  private List<Cut> latestCuts = List.of();
  private double[][] boundPrices = {};
  private double heldBound = Double.NEGATIVE_INFINITY;
  private double tightening = 1;
  private double gapAtGain = Double.POSITIVE_INFINITY;
  private int sinceGain;
  private int balancing;

  /** Whether the latest prices came from another search. */
  private boolean borrowed;

  ConvexSearch(Grid grid, NodeFleets fleet, FleetSurvey survey, CutPool pool, @Nullable Plan held) {
    this.grid = grid;
    this.fleet = fleet;
    this.pool = pool;
    this.held = held;
    scale = PriceScale.of(grid, fleet, survey);
    master = new Master(grid, fleet, pool);
    path = new PricePath(grid, fleet, held, scale);
  }

  /** Takes a round's cuts, one for each node. */
  void learn(List<Cut> cuts) {
    cuts.forEach(pool::add);
    latestCuts = cuts.get(0).costWeight() > 0 ? cuts : latestCuts;
  }

  /** Takes a round's schedules, and its step if it was this search that asked. */
  void learn(PricedRound round) {
    schedules.add(round);
    borrowed = round.opens();
    if (round.terms().ownCosts() == fleet.ownCosts()) {
      path.learn(round);
    }
  }

  /** Goes on with other switches, from where the smoothing left this gap. */
  void hold(Plan switches, double gap) {
    PricePath before = path;
    held = switches;
    path = new PricePath(grid, fleet, switches, scale);
    if (before.hasBegun()) {
      path.takeUp(before, gap);
    }
    heldBound = Double.NEGATIVE_INFINITY;
    gapAtGain = Double.POSITIVE_INFINITY;
    tightening = 1;
    sinceGain = 0;
  }

  /**
   * Solves for the bound under the present switches, which is infinite if the cuts allow no plan.
   */
  double bound(Gap error) {
    try {
      boolean quick =
          fleet.nodes().size() > FEW_NODES && !master.hasSwitches() && !latestCuts.isEmpty();
      Optional<Priced> solved =
          quick ? master.solveLinear(held, latestCuts, error) : master.solveLinear(held, error);
      double reached = solved.map(Priced::value).orElse(Double.POSITIVE_INFINITY);
      if (!quick || reached > heldBound) {
        heldBound = reached;
        boundPrices = solved.map(Priced::prices).orElse(boundPrices);
      }
    } catch (SolverException e) {
      // The last bound still holds, and the next round's cuts give another program.
      master.startAfresh();
    }
    return heldBound;
  }

  /** Looks for a better plan with the present switches, and says whether it found one. */
  boolean improve(Gap error) {
    return improve(held, error);
  }

  /** The same with other switches. */
  boolean improve(@Nullable Plan switches, Gap error) {
    Optional<KnownSchedules.Mixed> found =
        path.hasBegun()
            ? schedules
                .cheapest(grid, fleet, switches, error)
                // Of two plans that cost the same, the later has heard more of the preferences.
                .filter(
                    mixed -> mixed.plan().cost() <= upperBound() + 1e-12 * Math.abs(upperBound()))
            : Optional.empty();
    found.ifPresent(mixed -> best = mixed);
    return found.isPresent();
  }

  /** The switches of a supply in which every generator runs flat out as soon as it may. */
  Plan allRunning() {
    double[] zeros = new double[grid.horizon().periods()];
    List<GeneratorPlan> units = new ArrayList<>();
    for (Generator unit : grid.generators()) {
      int first =
          unit.initiallyOn()
              ? 0
              : Math.min(zeros.length, MinimumTimes.of(unit, grid.horizon()).initial());
      boolean[] on = new boolean[zeros.length];
      double[] kw = new double[zeros.length];
      Arrays.fill(on, first, on.length, true);
      Arrays.fill(kw, first, kw.length, unit.maxKw());
      units.add(new GeneratorPlan(unit.name(), on, kw));
    }
    return new Plan(0, zeros, zeros, zeros, zeros, units);
  }

  /** The next prices, towards a gap. */
  Map<Integer, PricePoint> next(Gap wanted) {
    if (!path.hasBegun() || (borrowed && path.isFar())) {
      return path.first();
    }
    double wantedGap = tightening * wanted.at(cost()) / 2;
    boolean near = path.isCentred() && !path.isAnchored();
    boolean falling = near && path.smoothingGap() > 1.2 * wantedGap;
    balancing = near && !falling ? balancing + 1 : 0;
    double open = upperBound() - heldBound;
    if (balancing > 1
        && (path.isBalanced() || open < 2 * path.smoothingGap())
        && tightening > 1e-3) {
      tightening /= 2;
    }
    sinceGain = falling || open < 0.9 * gapAtGain ? 0 : sinceGain + 1;
    gapAtGain = sinceGain == 0 ? Math.min(gapAtGain, open) : gapAtGain;
    Gap anchorAt = new Gap(ANCHOR_AT * Math.sqrt(wanted.share()));
    return path.next(
        tightening * wanted.at(cost()) / 2,
        held == null && fleet.ownCosts() ? anchorAt.at(cost()) : 0);
  }

  /** The size that the optimal cost has at least, as far as is known. */
  double cost() {
    return heldBound > 0 && Double.isFinite(heldBound) ? heldBound : Math.min(0, upperBound());
  }

  /**
   * Whether prices have passed a multiple of the grid's steepest, as they do where there is no
   * plan.
   */
  boolean hasDiverged(double multiple) {
    return path.hasBegun() && path.current().steepestPrice() > multiple * scale.steepest();
  }

  /** Solves the master problem as if the load were higher by a share of the fleet's mean range. */
  MasterSolved chooseWithMargin(double share, Gap gap, Duration limit) {
    double marginKw = share * scale.widthKw() / grid.horizon().periods();
    Grid padded =
        grid.withLoads(
            Arrays.stream(grid.baseLoadKw()).map(kw -> kw + marginKw).toArray(),
            grid.pvKw(),
            grid.reserveKwPerAbsentAgent(),
            grid.network());
    try (Master cautious = new Master(padded, fleet, pool)) {
      return cautious.solveFully(gap, limit);
    }
  }

  /** What a kW is worth at each node: the prices that prove the bound. */
  double[][] nodePrices() {
    if (boundPrices.length == 0) {
      bound(new Gap(1e-6));
    }
    return boundPrices.length == 0 ? path.nodePrices() : boundPrices;
  }

  boolean hasStalled() {
    return sinceGain > PATIENCE;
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
