package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.WindowCuts;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The search for the cheapest plan before any device commits, which alone gives the run's lower
 * bound.
 *
 * <p>Where the supply has switches it first runs each generator at its mean cost. Then the master
 * problem chooses the switches, prices close in on their cost, and the cuts that this gives let it
 * choose again.
 */
final class RelaxedSearch {
  /**
   * The gap at which prices are good enough for a first choice of switches, and from which each
   * choice is taken up.
   */
  static final Gap ROUGH = new Gap(0.03);

  /**
   * After so many rounds, a search among more than a few switches ends as soon as its gap is
   * narrow. Each further choice would take a dozen rounds, and close little of it.
   */
  private static final int PATIENT_ROUNDS = 75;

  private static final int POLISHING_ROUNDS = 4;
  private static final int FEW_SWITCHES = 100;
  private static final Gap NARROW = new Gap(0.02);

  /**
   * Any search ends after so many choices in a row that have each closed less than a hundredth of
   * the gap.
   */
  private static final int MOST_IDLE_CHOICES = 8;

  /** Switches are given up sooner than the whole grid, since others can be tried. */
  private static final double HELD_DIVERGED = 10;

  /** The first margin on the load, as a share of the fleet's range. */
  private static final double FIRST_MARGIN = 1e-3;

  private static final Duration LEAST_SOLVE = Duration.ofSeconds(1);
  private static final Duration LONGEST_SOLVE = Duration.ofSeconds(60);

  /** Where the search stands. */
  enum Standing {
    OPEN,
    WANTS_WINDOWS,
    DOUBTFUL,
    OVER
  }

  final ConvexSearch convex;
  private final Gap target;
  private final boolean givesPlans;
  private double lowerBound = Double.NEGATIVE_INFINITY;
  private double chosenAt = Double.NEGATIVE_INFINITY;
  private double gapAtChoice = Double.POSITIVE_INFINITY;
  private final List<Plan> tried = new ArrayList<>();
  private double margin;
  private int rounds;
  private int roundsWithinTarget;

  private int idleChoices;
  private boolean hasWindows;
  private boolean feasible;

  /**
   * A search that has not begun.
   *
   * @param givesPlans whether its plans are ones that the devices can follow
   */
  RelaxedSearch(ConvexSearch convex, Gap target, boolean givesPlans) {
    this.convex = convex;
    this.target = target;
    this.givesPlans = givesPlans;
  }

  void learn(WindowCuts cuts) {
    convex.pool.add(cuts);
    hasWindows = true;
  }

  /** Notes that some plan is known to exist, however high the prices climb. */
  void knowFeasible() {
    feasible = true;
  }

  void recall(CutEvent event) {
    if (event instanceof CutsAdded added) {
      convex.master.recall(added);
    } else if (event instanceof MasterSolved solved) {
      lowerBound =
          Math.max(lowerBound, Objects.requireNonNullElse(solved.lowerBound(), lowerBound));
      if (solved.plan() != null) {
        chosenAt = solved.plan().cost();
        tried.add(solved.plan());
        convex.hold(solved.plan(), Math.min(ROUGH.at(chosenAt), convex.upperBound() - lowerBound));
      }
    }
  }

  Standing advance(int roundsSoFar, Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    rounds = roundsSoFar;
    boolean switches = convex.master.hasSwitches();
    boolean undecided = switches && convex.held() == null;
    double bound = convex.bound(target.part(0.125));
    if (convex.held() == null && bound == Double.POSITIVE_INFINITY) {
      return Standing.DOUBTFUL;
    }
    learnFrom(bound, log);
    // Before the first prices there is nothing to make a plan from.
    boolean late = timeLeft.get().toMillis() <= 0 && convex.path().hasBegun();
    if (late) {
      findAnyPlan(log);
    }
    if (isClosed() || isGoodEnough() || (late && !undecided)) {
      return Standing.OVER;
    }
    if (convex.held() == null && mayHaveNoPlan()) {
      return Standing.DOUBTFUL;
    }
    if (!switches) {
      return convex.hasStalled() ? Standing.OVER : Standing.OPEN;
    }
    return undecided ? begin(late, timeLeft, log) : review(bound, timeLeft, log);
  }

  private void learnFrom(double bound, Consumer<CutEvent> log) {
    if (convex.held() == null && bound > lowerBound) {
      record(new MasterSolved(bound, null, false), log);
    }
    if (convex.held() != null || !convex.master.hasSwitches()) {
      improve(convex.held(), log);
    }
    roundsWithinTarget += target.closes(lowerBound, convex.upperBound()) ? 1 : 0;
  }

  /** Cheap switches leave so little room that a plan comes late, and dear ones have one at once. */
  private void findAnyPlan(Consumer<CutEvent> log) {
    if (convex.best().isEmpty() && convex.master.hasSwitches()) {
      improve(convex.allRunning(), log);
    }
  }

  private boolean isGoodEnough() {
    return rounds > PATIENT_ROUNDS
        && convex.master.switchCount() > FEW_SWITCHES
        && NARROW.closes(lowerBound, convex.upperBound());
  }

  private boolean mayHaveNoPlan() {
    return !feasible
        && convex.best().isEmpty()
        && (convex.hasDiverged(ConvexSearch.DIVERGED) || convex.hasStalled());
  }

  private Standing begin(boolean late, Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    PricePath path = convex.path();
    if (!late
        && !convex.hasStalled()
        && !(path.hasBegun()
            && path.isCentred()
            && path.smoothingGap() <= ROUGH.at(convex.cost()))) {
      return Standing.OPEN;
    }
    return hasWindows || late ? choose(timeLeft, log) : Standing.WANTS_WINDOWS;
  }

  /**
   * Switches are given up once they can hold no better plan, or once cuts have raised their cost by
   * more than is still in doubt.
   */
  private Standing review(double bound, Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    double risen = bound - chosenAt;
    boolean unservable = bound == Double.POSITIVE_INFINITY || convex.hasDiverged(HELD_DIVERGED);
    margin =
        unservable ? Math.max(FIRST_MARGIN, convex.best().isEmpty() ? 2 * margin : margin) : margin;
    boolean spent = unservable || aim().closes(bound, convex.upperBound()) || convex.hasStalled();
    boolean outdated =
        risen > target.at(bound)
            && convex.path().isCentred()
            && risen > convex.path().smoothingGap();
    return spent || outdated ? choose(timeLeft, log) : Standing.OPEN;
  }

  private Standing choose(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    Duration limit =
        Collections.max(
            List.of(
                LEAST_SOLVE, Collections.min(List.of(LONGEST_SOLVE, timeLeft.get().dividedBy(4)))));
    double open = (convex.upperBound() - lowerBound) / Math.max(1, Math.abs(lowerBound));
    Gap error = new Gap(Math.max(target.share() / 2, Math.min(ROUGH.share(), open) / 2));
    MasterSolved free = convex.master.solveFully(error, limit);
    if (free.infeasible()) {
      return Standing.DOUBTFUL;
    }
    MasterSolved solved = margin == 0 ? free : withMargin(free, error, limit);
    record(solved, log);
    if (solved.plan() == null) {
      return Standing.OVER;
    }
    improve(solved.plan(), log);
    double gap = convex.upperBound() - lowerBound;

    idleChoices = Double.isFinite(gap) && gap > 0.99 * gapAtChoice ? idleChoices + 1 : 0;
    gapAtChoice = gap;
    return isClosed()
            || isGoodEnough()
            || idleChoices >= MOST_IDLE_CHOICES
            || timeLeft.get().toMillis() <= 0
        ? Standing.OVER
        : Standing.OPEN;
  }

  /**
   * Cuts know only part of the losses, so the cheapest switches that they allow may be just too
   * few. A margin then finds some that serve.
   */
  private MasterSolved withMargin(MasterSolved free, Gap error, Duration limit) {
    Plan safer = convex.chooseWithMargin(margin, error, limit).plan();
    return safer == null
            || tried.stream().anyMatch(earlier -> convex.master.sameSwitches(earlier, safer))
        ? free
        : new MasterSolved(free.lowerBound(), safer, false);
  }

  private void improve(@Nullable Plan switches, Consumer<CutEvent> log) {
    if (convex.improve(switches, target.part(0.125)) && givesPlans) {
      log.accept(new PlanFound(convex.best().orElseThrow().plan()));
    }
  }

  private void record(MasterSolved solved, Consumer<CutEvent> log) {
    convex.master.takeNewCuts().forEach(log);
    recall(solved);
    log.accept(solved);
  }

  /**
   * A plan has its preferences in it, so closing a quarter of the gap proves that they cost no
   * more. That is tried for a few rounds. With switches, that would take too long.
   */
  private boolean isClosed() {
    return target.closes(lowerBound, convex.upperBound())
        && (roundsWithinTarget > POLISHING_ROUNDS
            || convex.master.hasSwitches()
            || (convex.path().hasBegun() && convex.path().isSettledAtAnchor())
            || (aim().closes(lowerBound, convex.upperBound())
                && convex.path().hasBegun()
                && convex.path().isCentred()));
  }

  /** The gap that the next prices aim at. */
  Gap aim() {
    if (convex.master.hasSwitches() && convex.held() == null) {
      return ROUGH;
    }
    return convex.master.hasSwitches() ? target.part(0.5) : givesPlans ? target.part(0.27) : target;
  }

  double lowerBound() {
    return lowerBound;
  }
}
