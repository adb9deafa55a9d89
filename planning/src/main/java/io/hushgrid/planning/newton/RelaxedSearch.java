package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.WindowCuts;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.PricePoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The search for the cheapest plan before any device commits, which alone gives the run's lower
 * bound.
 */
final class RelaxedSearch implements SearchPhase {
  /** What it does about the supply's binaries. */
  private enum Stage {
    /** There are none. */
    RELAXED,
    /** Each generator runs at its mean cost, until the prices are roughly right. */
    MEAN_COST,
    /** The master problem has chosen them. Prices close in on their cost, and it chooses again. */
    HELD
  }

  private final PricedProblem problem;
  private final Tuning tuning;
  private final Tuning.Binaries binaries;
  private final ConvexSearch convex;
  private final Gap target;
  private final List<Plan> tried = new ArrayList<>();
  private double lowerBound = Double.NEGATIVE_INFINITY;
  private double gapAtChoice = Double.POSITIVE_INFINITY;
  private double margin;
  private int roundsWithinTarget;
  private int idleChoices;
  private boolean hasWindows;
  private boolean feasible;

  RelaxedSearch(PricedProblem problem, Gap gap) {
    this.problem = problem;
    tuning = problem.tuning();
    binaries = tuning.binaries();
    convex = new ConvexSearch(problem, new CutPool(), null);
    Tuning.Gaps gaps = tuning.gaps();
    if (!problem.hasRules()) {
      target = gap.part(gaps.target());
    } else if (problem.survey().size().agents() < Waves.FEW_AGENTS) {
      target = gap.part(gaps.withRules());
    } else {
      target =
          new Gap(Math.max(gap.fraction() * gaps.withManyRules(), gaps.beforeWaves().fraction()));
    }
  }

  private Stage stage() {
    if (!convex.master.hasBinaries()) {
      return Stage.RELAXED;
    }
    return convex.held() == null ? Stage.MEAN_COST : Stage.HELD;
  }

  @Override
  public String name() {
    return stage().name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  @Override
  public ConvexSearch convex() {
    return convex;
  }

  @Override
  public Gap aim() {
    return switch (stage()) {
      case RELAXED -> problem.hasRules() ? target : target.part(tuning.gaps().polished());
      case MEAN_COST -> binaries.rough();
      case HELD -> target.part(binaries.part());
    };
  }

  void learn(WindowCuts cuts) {
    convex.pool.add(cuts);
    hasWindows = true;
  }

  /** From now on it takes some plan to exist, however high the prices climb. */
  void assumeFeasible() {
    feasible = true;
  }

  void recall(CutEvent event) {
    if (event instanceof CutsAdded added) {
      convex.master.recall(added);
    } else if (event instanceof MasterSolved solved) {
      lowerBound =
          Math.max(lowerBound, Objects.requireNonNullElse(solved.lowerBound(), lowerBound));
      if (solved.plan() != null) {
        double rough = binaries.rough().at(solved.plan().cost());
        tried.add(solved.plan());
        convex.hold(solved.plan(), Math.min(rough, convex.upperBound() - lowerBound));
      }
    }
  }

  @Override
  public Finding advance(Deadline deadline, Consumer<CutEvent> log) {
    Stage stage = stage();
    convex.solveBound(target.part(tuning.gaps().solver()));
    if (stage != Stage.HELD && convex.isEmpty()) {
      return Wants.SHORTAGE;
    }
    if (stage != Stage.HELD && convex.bound() > lowerBound) {
      record(new MasterSolved(convex.bound(), null, false), log);
    }
    if (stage != Stage.MEAN_COST) {
      improve(convex.held(), log);
    }
    roundsWithinTarget += target.closes(lowerBound, convex.upperBound()) ? 1 : 0;
    // Before the first prices there is nothing to make a plan from.
    boolean late = deadline.hasPassed() && convex.path().hasBegun();
    if (late && stage != Stage.RELAXED && convex.best().isEmpty()) {
      // Cheap binaries leave so little room that a plan comes late, and dear ones have one at once.
      improve(problem.supply().allRunning(), log);
    }
    Optional<StopReason> reason = reasonToStop(deadline, late && stage != Stage.MEAN_COST);
    if (reason.isPresent()) {
      return new Over(reason.get());
    }
    if (stage != Stage.HELD && !feasible && convex.seemsEmpty()) {
      return Wants.SHORTAGE;
    }
    return switch (stage) {
      case RELAXED -> convex.hasStalled() ? new Over(StopReason.STALLED) : Wants.PRICES;
      case MEAN_COST -> {
        if (!late && !isRoughlyRight()) {
          yield Wants.PRICES;
        }
        yield hasWindows || late ? choose(deadline, log) : Wants.WINDOWS;
      }
      case HELD -> review(deadline, log);
    };
  }

  private Optional<StopReason> reasonToStop(Deadline deadline, boolean late) {
    if (isClosed()) {
      return Optional.of(StopReason.GAP_CLOSED);
    }
    if (deadline.rounds() > binaries.patientRounds()
        && convex.master.binaryCount() > binaries.few()
        && binaries.narrow().closes(lowerBound, convex.upperBound())) {
      return Optional.of(StopReason.NARROW_GAP);
    }
    return late ? Optional.of(deadline.reason()) : Optional.empty();
  }

  /**
   * A plan has its preferences in it, so closing a part of the gap proves that they cost no more.
   * That is tried for a few rounds. With binaries, that would take too long.
   */
  private boolean isClosed() {
    return target.closes(lowerBound, convex.upperBound())
        && (roundsWithinTarget > tuning.limits().polishingRounds()
            || stage() != Stage.RELAXED
            || convex.path().isSettledAtAnchor()
            || (aim().closes(lowerBound, convex.upperBound()) && convex.path().isCentred()));
  }

  /** Whether the prices are as good as they need be for a first choice, or as they will get. */
  private boolean isRoughlyRight() {
    PricePath path = convex.path();
    return convex.hasStalled()
        || (path.isCentred() && path.smoothingGap() <= binaries.rough().at(convex.cost()));
  }

  /** Binaries are given up once they can hold no better plan. */
  private Finding review(Deadline deadline, Consumer<CutEvent> log) {
    boolean unservable = convex.isEmpty() || convex.path().hasDiverged(binaries.diverged());
    if (unservable) {
      margin = Math.max(binaries.firstMargin(), convex.best().isEmpty() ? 2 * margin : margin);
    }
    return unservable || aim().closes(convex.bound(), convex.upperBound()) || convex.hasStalled()
        ? choose(deadline, log)
        : Wants.PRICES;
  }

  private Finding choose(Deadline deadline, Consumer<CutEvent> log) {
    Duration part = deadline.timeLeft().dividedBy(binaries.solvesInTimeLeft());
    Duration limit =
        Collections.max(
            List.of(
                binaries.shortestSolve(), Collections.min(List.of(binaries.longestSolve(), part))));
    double open = (convex.upperBound() - lowerBound) / Math.max(1, Math.abs(lowerBound));
    Gap error =
        new Gap(Math.max(target.fraction(), Math.min(binaries.rough().fraction(), open)))
            .part(binaries.part());
    MasterSolved free = convex.master.solveFully(error, limit);
    if (free.infeasible()) {
      return Wants.SHORTAGE;
    }
    MasterSolved solved = margin == 0 ? free : withMargin(free, error, limit);
    record(solved, log);
    if (solved.plan() == null) {
      return new Over(StopReason.NO_CHOICE);
    }
    improve(solved.plan(), log);
    double gap = convex.upperBound() - lowerBound;
    idleChoices = Double.isFinite(gap) && gap > binaries.idle() * gapAtChoice ? idleChoices + 1 : 0;
    gapAtChoice = gap;
    return reasonToStop(deadline, deadline.hasPassed())
        .<Finding>map(Over::new)
        .orElse(
            idleChoices < binaries.mostIdleChoices()
                ? Wants.PRICES
                : new Over(StopReason.IDLE_CHOICES));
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

  /** Only where no device has a rule can the devices follow its plans. */
  private void improve(@Nullable Plan held, Consumer<CutEvent> log) {
    if (convex.improve(held, target.part(tuning.gaps().solver())) && !problem.hasRules()) {
      log.accept(new PlanFound(convex.best().orElseThrow().plan()));
    }
  }

  private void record(MasterSolved solved, Consumer<CutEvent> log) {
    convex.master.takeNewCuts().forEach(log);
    recall(solved);
    log.accept(solved);
  }

  /** The best plan so far, if there is one and the supply has binaries to hold. */
  @Nullable Plan bestBinaries() {
    return stage() == Stage.RELAXED
        ? null
        : convex.best().map(KnownSchedules.Mixed::plan).orElse(null);
  }

  /** The prices from which a problem that has changed a little is taken up; none before any. */
  Map<Integer, PricePoint> warmStart() {
    if (!convex.path().hasBegun()) {
      return Map.of();
    }
    // That search must still pass the gap at which it chooses binaries, or takes up after a wave.
    Gap relaxed = problem.hasRules() ? tuning.gaps().betweenWaves() : tuning.gaps().warmStart();
    return pricesLeaving(stage() == Stage.RELAXED ? relaxed : binaries.rough());
  }

  /**
   * The prices that left this gap, with no anchor: it would hold back devices that have changed.
   */
  Map<Integer, PricePoint> pricesLeaving(Gap gap) {
    Map<Integer, PricePoint> prices = convex.path().roundLeaving(gap.at(convex.cost())).prices();
    prices.replaceAll((node, at) -> at.unanchored());
    return prices;
  }

  double lowerBound() {
    return lowerBound;
  }
}
