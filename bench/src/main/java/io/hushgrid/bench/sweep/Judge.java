package io.hushgrid.bench.sweep;

import static java.util.Objects.requireNonNull;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.problems.central.CentralModel.Bracket;
import io.hushgrid.problems.central.CentralModel.Losses;
import io.hushgrid.problems.check.CheckedPlan;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Judges what a run claims of one problem. It solves the relaxation first, and the whole problem
 * only while the verdict is open.
 */
public final class Judge {
  /** How much dearer than the optimum a plan may be, as a share of max(1, |cost|). */
  public static final double WITHIN = 0.02;

  /** The rounds that a run may take. */
  public static final int MOST_ROUNDS = 80;

  /** The rounding that a cost or a bound may have, as such a share. */
  private static final double ROUNDING = 1e-5;

  private static final double COARSE_GAP = 2e-3;
  private static final double FINE_GAP = 1e-6;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Instance instance;
  private final Claim claim;
  private final double gap;
  private final @Nullable CheckedPlan checked;

  private Judge(Instance instance, Claim claim, double gap) {
    this.instance = instance;
    this.claim = claim;
    this.gap = gap;
    Plan plan = claim.plan();
    checked = plan == null ? null : CheckedPlan.of(instance, plan, claim.schedules());
  }

  /** Plans a problem on plain sums under the default terms, and judges that. */
  public static Judgement of(Instance instance) {
    Terms terms = LocalRun.defaultTerms(Method.AUTO);
    return of(instance, Claim.onPlainSums(instance, terms), terms.gap(), Duration.ofSeconds(10));
  }

  /**
   * Judges a claim.
   *
   * @param gap what the run was asked to prove
   * @param limit the time for each mixed-integer solve
   */
  public static Judgement of(Instance instance, Claim claim, double gap, Duration limit) {
    return new Judge(instance, claim, gap).judge(limit);
  }

  private Judgement judge(Duration limit) {
    CentralModel relaxation = model(Losses.RELAXED);
    Bracket relaxed = relaxation.bracket(FINE_GAP, limit);
    if (relaxed.least() == INFINITY) {
      return given(relaxed, true);
    }
    CentralModel exact = model(Losses.EXACT);
    boolean convex = exact.binaries() == relaxation.binaries();
    Judgement first = given(convex ? relaxed : new Bracket(relaxed.least(), INFINITY), false);
    if (convex || !isOpen(first)) {
      return first;
    }
    Instant stopAt = Instant.now().plus(limit);
    Judgement second = given(both(first.optimum(), exact.bracket(COARSE_GAP, limit)), false);
    Duration left = Duration.between(Instant.now(), stopAt);
    return isOpen(second) && !left.isNegative()
        ? given(both(second.optimum(), exact.bracket(FINE_GAP, left)), false)
        : second;
  }

  /** A slow run may still turn out to be worse than slow. */
  private static boolean isOpen(Judgement judgement) {
    return judgement.grade() == Grade.UNDECIDED
        || (judgement.grade() == Grade.SLOW && !judgement.detail().isEmpty());
  }

  private CentralModel model(Losses losses) {
    return new CentralModel(instance.grid(), instance.households(), losses);
  }

  private static Bracket both(Bracket one, Bracket other) {
    return new Bracket(Math.max(one.least(), other.least()), Math.min(one.most(), other.most()));
  }

  private Judgement given(Bracket optimum, boolean provable) {
    Judgement answer =
        checked == null ? withoutPlan(optimum, provable) : withPlan(checked, optimum);
    boolean nothingWorse = answer.grade() == Grade.PASS || answer.grade() == Grade.UNDECIDED;
    return nothingWorse && claim.rounds() > MOST_ROUNDS
        ? new Judgement(Grade.SLOW, answer.detail(), optimum)
        : answer;
  }

  private Judgement withoutPlan(Bracket optimum, boolean provable) {
    boolean refuted = claim.status() == Status.INFEASIBLE;
    if (optimum.least() == INFINITY) {
      return new Judgement(provable && !refuted ? Grade.NO_PROOF : Grade.PASS, "", optimum);
    }
    if (optimum.most() == INFINITY) {
      return new Judgement(Grade.UNDECIDED, "whether any plan exists is open", optimum);
    }
    if (!claim.safeSets() && (refuted || isAbove(claim.lowerBound(), optimum.most()))) {
      return new Judgement(
          Grade.FALSE_GAP,
          refuted ? "it says that no plan exists" : boundAbove(optimum.most()),
          optimum);
    }
    return new Judgement(Grade.NO_PLAN, "", optimum);
  }

  private Judgement withPlan(CheckedPlan real, Bracket optimum) {
    double cost = real.cost();
    double stated = requireNonNull(claim.plan()).cost();
    if (!real.faults().isEmpty()) {
      return new Judgement(Grade.BROKEN_RULE, real.faults().get(0), optimum);
    }
    if (!(Math.abs(stated - cost) <= share(ROUNDING, cost))) {
      return new Judgement(Grade.FALSE_COST, "it really costs " + cost, optimum);
    }
    if (claim.status() == Status.OPTIMAL
        && claim.lowerBound() < cost - share(gap + ROUNDING, cost)) {
      return new Judgement(
          Grade.FALSE_GAP, "optimal, with a bound of " + claim.lowerBound(), optimum);
    }
    double bound = claim.safeSets() ? -INFINITY : claim.lowerBound();
    double cheapest = Math.min(cost, optimum.most());
    if (isAbove(bound, cheapest)) {
      return new Judgement(Grade.FALSE_GAP, boundAbove(cheapest), optimum);
    }
    if (cost > cheapest + share(WITHIN, cheapest)) {
      return new Judgement(Grade.DEAR, "", optimum);
    }
    double least = optimum.least();
    if (!Double.isFinite(least) || cost > least + share(WITHIN, least)) {
      return new Judgement(Grade.UNDECIDED, "the optimum may be as low as " + least, optimum);
    }
    return isAbove(bound, least)
        ? new Judgement(Grade.UNDECIDED, "its bound " + bound + " is not confirmed", optimum)
        : new Judgement(Grade.PASS, "", optimum);
  }

  private String boundAbove(double cost) {
    return "its bound " + claim.lowerBound() + " is above a plan of " + cost;
  }

  private static boolean isAbove(double bound, double cost) {
    return bound > cost + share(ROUNDING, cost);
  }

  private static double share(double fraction, double cost) {
    return fraction * Math.max(1, Math.abs(cost));
  }
}
