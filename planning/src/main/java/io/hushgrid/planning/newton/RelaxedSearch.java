package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.WindowCuts;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Windows;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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
  private final BinaryTuning binaries;
  private final ConvexSearch convex;
  private final Gap target;
  private final Gap asked;
  private final BinaryChoices choices;
  private double lowerBound = Double.NEGATIVE_INFINITY;
  private double gapAtChoice = Double.POSITIVE_INFINITY;

  private int idleChoices;
  private boolean hasWindows;
  private boolean feasible;

  RelaxedSearch(PricedProblem problem, Gap gap) {
    this.problem = problem;
    tuning = problem.tuning();
    asked = gap;
    binaries = tuning.binaries();
    convex = new ConvexSearch(problem, new CutPool(), null);
    choices = new BinaryChoices(problem, convex);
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
  public Trace.Standing standing() {
    return convex.standing(stage().name().toLowerCase(Locale.ROOT).replace('_', ' '));
  }

  ConvexSearch convex() {
    return convex;
  }

  /** The gap that its next prices aim at. */
  private Gap aim() {
    return switch (stage()) {
      case RELAXED -> target;
      case MEAN_COST -> binaries.rough();
      case HELD ->
          isBestAndNear()
              ? target.part(binaries.part())
              : new Gap(Math.max(target.fraction() * binaries.part(), binaries.open() * open()));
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
        choices.tried(solved.plan());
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

    // Before the first prices there is nothing to make a plan from.
    boolean late = deadline.hasPassed() && convex.path().hasBegun();
    if (late && stage != Stage.RELAXED) {
      improveWithAnyBinaries(log);
    }
    Optional<StopReason> reason = reasonToStop(deadline, late && stage != Stage.MEAN_COST);
    if (reason.isPresent()) {
      return new Over(reason.get());
    }
    if (stage != Stage.HELD && !feasible && convex.seemsEmpty()) {
      return Wants.SHORTAGE;
    }
    return switch (stage) {
      case RELAXED ->
          convex.hasStalled() || (deadline.rounds() >= usualRounds() && isNearEnough())
              ? new Over(StopReason.STALLED)
              : convex.next(aim());
      case MEAN_COST -> {
        if (!late && !isRoughlyRight()) {
          yield convex.next(aim());
        }
        yield hasWindows || late
            ? choose(deadline, log)
            : new Asking(
                problem.fleet().nodes().stream()
                    .collect(Collectors.toMap(node -> node, node -> new Windows())));
      }
      case HELD -> review(deadline, log);
    };
  }

  private Optional<StopReason> reasonToStop(Deadline deadline, boolean late) {
    if (target.closes(lowerBound, convex.upperBound())) {
      return Optional.of(StopReason.GAP_CLOSED);
    }
    if (problem.hasRules()
        && stage() == Stage.RELAXED
        && deadline.rounds() >= tuning.limits().roundsBeforeWaves()
        && isReadyForWaves()) {
      return Optional.of(StopReason.NARROW_GAP);
    }

    if (deadline.rounds() >= usualRounds() && stage() == Stage.HELD && isNarrow()) {
      return Optional.of(StopReason.NARROW_GAP);
    }
    return late ? Optional.of(deadline.reason()) : Optional.empty();
  }

  /** Once its usual rounds are over, it leaves a gap that is slight, or that closes slowly. */
  private boolean isNearEnough() {
    return (convex.isStalling()
            ? tuning.gaps().beforeWaves()
            : new Gap(Math.max(asked.fraction(), tuning.gaps().slight())))
        .closes(lowerBound, convex.upperBound());
  }

  /** A wave needs prices and no plan, which comes late where a limit barely fits. */
  private boolean isReadyForWaves() {
    PricePath path = convex.path();
    Gap enough = tuning.gaps().beforeWaves();
    return enough.closes(lowerBound, convex.upperBound())
        || (path.isNear() && !path.isCapped() && path.smoothingGap() <= enough.at(convex.cost()));
  }

  /** Whether the prices are as good as they need be for a first choice, or as they will get. */
  private boolean isRoughlyRight() {
    PricePath path = convex.path();
    return convex.hasStalled()
        || (path.isCentred() && path.smoothingGap() <= binaries.first().at(convex.cost()));
  }

  /** Binaries are given up once they can hold no better plan. */
  private Finding review(Deadline deadline, Consumer<CutEvent> log) {
    boolean unservable = convex.isUnservable();
    if (unservable) {
      choices.unservable(!binaries.rough().closes(lowerBound, convex.upperBound()));
    }
    return unservable || aim().closes(convex.bound(), convex.upperBound()) || convex.hasStalled()
        ? choose(deadline, log)
        : convex.next(aim());
  }

  private Finding choose(Deadline deadline, Consumer<CutEvent> log) {
    Gap error = new Gap(Math.max(target.fraction(), open())).part(binaries.part());
    improveWithAnyBinaries(log);
    boolean last = deadline.rounds() + binaries.lastRounds() >= usualRounds() && isNarrow();
    Gap gain = new Gap(Math.max(target.fraction(), binaries.open() * open()));
    Plan near =
        deadline.hasPassed()
            ? null
            : unlessSolverFails(
                    () -> choices.nearBest(lowerBound, gain, error, last), Optional.<Plan>empty())
                .orElse(null);
    if (near != null) {
      record(new MasterSolved(null, near, false), log);
      improve(near, log);
      return convex.next(aim());
    }
    MasterSolved solved =
        unlessSolverFails(
            () -> choices.anywhere(error, deadline.timeLeft()),
            new MasterSolved(null, null, false));
    if (solved.infeasible()) {
      return Wants.SHORTAGE;
    }
    // A solve that found nothing in its time leaves the best plan's binaries to go on from.
    Plan chosen =
        solved.plan() != null ? solved.plan() : convex.best().map(Proposal::plan).orElse(null);
    record(new MasterSolved(solved.lowerBound(), chosen, false), log);
    if (chosen == null || (solved.plan() == null && idleChoices > 0)) {
      return new Over(StopReason.NO_CHOICE);
    }
    improve(chosen, log);
    double gap = convex.upperBound() - lowerBound;
    idleChoices = Double.isFinite(gap) && gap > binaries.idle() * gapAtChoice ? idleChoices + 1 : 0;
    gapAtChoice = gap;
    return reasonToStop(deadline, deadline.hasPassed())
        .<Finding>map(Over::new)
        .orElseGet(
            () ->
                idleChoices < binaries.mostIdleChoices()
                    ? convex.next(aim())
                    : new Over(StopReason.IDLE_CHOICES));
  }

  /**
   * Cuts that are nearly parallel can defeat the solver. The search then goes on from its best
   * plan.
   */
  private <T> T unlessSolverFails(Supplier<T> choice, T none) {
    try {
      return choice.get();
    } catch (SolverException e) {
      Trace.LOG.warn("No new choice of binaries in this round", e);
      convex.master.startAfresh();
      return none;
    }
  }

  /**
   * Cheap binaries leave so little room that their plan comes late, and dearer ones have one at
   * once.
   */
  private void improveWithAnyBinaries(Consumer<CutEvent> log) {
    convex.servingBinaries(binaries.shortestSolve()).ifPresent(serving -> improve(serving, log));
    if (convex.best().isEmpty()) {
      improve(problem.supply().allRunning(), log);
    }
  }

  /**
   * Binaries that hold the best plan, with little left to gain elsewhere, are searched to the end.
   */
  private boolean isBestAndNear() {
    return binaries.finished().closes(lowerBound, convex.upperBound())
        && convex.master.sameBinaries(
            requireNonNull(convex.held()), convex.best().orElseThrow().plan());
  }

  /** Where only the connection's direction is chosen, a wide gap says little against a plan. */
  private boolean isNarrow() {
    return problem.grid().generators().isEmpty()
        ? convex.best().isPresent()
        : binaries.narrow().closes(lowerBound, convex.upperBound());
  }

  private int usualRounds() {
    int usual = tuning.limits().usualRounds() - tuning.limits().closingRounds();
    if (problem.hasRules()) {
      return binaries.roundsBeforeWaves();
    }
    return problem.mayCommit() ? binaries.roundsBeforeStores() : usual;
  }

  /** The gap that is still to close, up to a rough one. */
  private double open() {
    double open = (convex.upperBound() - lowerBound) / Math.max(1, Math.abs(lowerBound));
    return open < binaries.rough().fraction() ? open : binaries.rough().fraction();
  }

  /**
   * Whether a cost lies so far above the bound that it must hold a penalty which the bound does
   * not.
   */
  boolean suggestsPenalty(double cost) {
    PriceScale scale = convex.path().scale();
    return !scale.penalties().isEmpty()
        && cost - lowerBound
            > tuning.moves().rounds().penaltyGap() * scale.usual() * scale.widthKw();
  }

  Gap target() {
    return target;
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

  /** The best plan so far. After a restart it has yet to be solved for. */
  Optional<Proposal> best() {
    if (convex.best().isEmpty()) {
      convex.improve(convex.held(), target.part(tuning.gaps().solver()));
    }
    return convex.best();
  }

  /** The binaries of the best plan, or after a restart the latest; null if the supply has none. */
  @Nullable Plan bestBinaries() {
    return stage() == Stage.RELAXED
        ? null
        : convex.best().map(Proposal::plan).orElse(convex.held());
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
