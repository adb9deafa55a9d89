package io.hushgrid.bench.sweep;

import static java.util.Objects.requireNonNull;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.problems.central.CentralModel.Bracket;
import io.hushgrid.problems.central.CentralModel.Losses;
import io.hushgrid.problems.check.CheckedPlan;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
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

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Instance instance;
  private final Claim claim;
  private final double gap;
  private final @Nullable CheckedPlan checked;

  /** Whether not even the relaxation has a plan, which a run can prove. */
  private boolean provable;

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
    return of(
        instance,
        Claim.onPlainSums(instance, terms),
        terms.gap(),
        new References(References.USUAL_LIMIT));
  }

  /**
   * Judges a claim.
   *
   * @param gap what the run was asked to prove
   */
  public static Judgement of(Instance instance, Claim claim, double gap, References references) {
    return new Judge(instance, claim, gap).judge(references);
  }

  private Judgement judge(References references) {
    Bracket optimum = references.relaxed(instance);
    provable = optimum.least() == INFINITY;
    if (!provable && isOpen(optimum)) {
      int supplyBinaries = References.binaries(instance, Losses.RELAXED);
      boolean convexDevices = References.binaries(instance, Losses.EXACT) == supplyBinaries;
      if (!convexDevices || supplyBinaries > 0) {
        optimum = withIntegers(references, optimum, supplyBinaries > 0, convexDevices);
      }
    }
    return given(optimum);
  }

  /** SCIP is quick to find plans, and HiGHS to prove an optimum. */
  private Bracket withIntegers(
      References references, Bracket relaxed, boolean mixedSupply, boolean convexDevices) {
    Bracket optimum = relaxed;
    if (isCostOpen(optimum)) {
      optimum = both(optimum, references.glance(instance));
    }
    if (isOpen(optimum) && mixedSupply) {
      Bracket supply = references.solve(instance, Losses.RELAXED, BackEnd.HIGHS_MIXED);
      optimum = both(optimum, convexDevices ? supply : new Bracket(supply.least(), INFINITY));
    }
    if (isCostOpen(optimum) && !convexDevices) {
      optimum = both(optimum, references.prove(instance));
    }
    if (isCostOpen(optimum) || (isOpen(optimum) && !convexDevices)) {
      optimum = both(optimum, references.solve(instance, Losses.EXACT, BackEnd.SCIP));
    }
    return optimum;
  }

  private boolean isOpen(Bracket optimum) {
    return answer(optimum).grade() == Grade.UNDECIDED;
  }

  private boolean isCostOpen(Bracket optimum) {
    return isOpen(optimum) && (checked == null || !isNear(checked.cost(), optimum.least()));
  }

  private static Bracket both(Bracket one, Bracket other) {
    return new Bracket(Math.max(one.least(), other.least()), Math.min(one.most(), other.most()));
  }

  private Judgement answer(Bracket optimum) {
    return checked == null ? withoutPlan(optimum) : withPlan(checked, optimum);
  }

  private Judgement given(Bracket optimum) {
    Judgement answer = answer(optimum);
    boolean nothingWorse = answer.grade() == Grade.PASS || answer.grade() == Grade.UNDECIDED;
    return nothingWorse && claim.rounds() > MOST_ROUNDS
        ? new Judgement(Grade.SLOW, answer.detail(), optimum)
        : answer;
  }

  private Judgement withoutPlan(Bracket optimum) {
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
    // Under a huge penalty, rounding can put a plan's cost below a bound that the model confirms.
    if (isAbove(bound, cheapest) && isAbove(bound, optimum.least())) {
      return new Judgement(Grade.FALSE_GAP, boundAbove(cheapest), optimum);
    }
    if (!isNear(cost, cheapest)) {
      return new Judgement(Grade.DEAR, "", optimum);
    }
    double least = optimum.least();
    if (!isNear(cost, least)) {
      return new Judgement(Grade.UNDECIDED, "the optimum may be as low as " + least, optimum);
    }
    return isAbove(bound, least)
        ? new Judgement(Grade.UNDECIDED, "its bound " + bound + " is not confirmed", optimum)
        : new Judgement(Grade.PASS, "", optimum);
  }

  private String boundAbove(double cost) {
    return "its bound " + claim.lowerBound() + " is above a plan of " + cost;
  }

  private static boolean isNear(double cost, double best) {
    return Double.isFinite(best) && cost <= best + share(WITHIN, best);
  }

  private static boolean isAbove(double bound, double cost) {
    return bound > cost + share(ROUNDING, cost);
  }

  private static double share(double fraction, double cost) {
    return fraction * Math.max(1, Math.abs(cost));
  }
}
