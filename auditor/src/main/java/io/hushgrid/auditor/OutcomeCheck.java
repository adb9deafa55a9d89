package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks what a run's outcome claims against what its last cohort's records prove. */
final class OutcomeCheck {
  /**
   * The operator's solve of the baseline has a time limit, so its cost may exceed the least by this
   * share, beside the gap.
   */
  private static final double BASELINE_TOLERANCE = 1e-3;

  private final Outcome outcome;
  private final Duration solveLimit;
  private final Findings findings;

  OutcomeCheck(Outcome outcome, Duration solveLimit, Findings findings) {
    this.outcome = outcome;
    this.solveLimit = solveLimit;
    this.findings = findings;
  }

  /** Checks the outcome of a run whose last cohort, if it had one, gave these sums. */
  void check(@Nullable CohortSums sums) {
    Status status = outcome.status();
    boolean planned = status == Status.OPTIMAL || status == Status.FEASIBLE;
    Flaw.require(
        Stream.of(outcome.plan(), outcome.settlement(), outcome.baseline())
                .allMatch(part -> planned == (part != null))
            && planned == (outcome.reason() == null)
            && (status == Status.INFEASIBLE) == (outcome.shortage() != null),
        "it does not have the fields of a run that ended as " + status.label());
    if (sums == null) {
      Flaw.require(
          status == Status.FAILED && outcome.lowerBound() == null,
          "it claims a result, and no cohort is sealed");
    } else if (status == Status.FAILED) {
      sums.impossible().ifPresent(findings::state);
      checkBound(sums);
    } else {
      sums.requirePossible();
      Flaw.require(
          outcome.safeSet() == sums.survey().hasSafeSets(),
          "it misstates whether batteries answered from safe sets");
      if (planned) {
        checkPlan(sums, requireNonNull(outcome.plan()));
        checkBound(sums);
        checkBaseline(sums, requireNonNull(outcome.baseline()));
      } else {
        checkShortage(sums, requireNonNull(outcome.shortage()));
      }
    }
    findings.state(
        status == Status.FAILED
            ? "the outcome's counts, and that it adopts no plan; why it failed is the operator's word"
            : "the outcome's counts");
  }

  private void checkPlan(CohortSums sums, Plan plan) {
    Settlement settlement = sums.confirmed(outcome.settlement());
    Horizon horizon = sums.grid().horizon();
    Flaw.require(
        settlement.status() == outcome.status()
            && same(
                new AdoptedPlan("", Bytes.EMPTY, horizon, plan, 0, 0),
                new AdoptedPlan("", Bytes.EMPTY, horizon, settlement.plan(), 0, 0)),
        "its plan or status is not that of the settlement");
    double[] scheduledKw = sums.scheduledKw();
    double mismatchKw =
        IntStream.range(0, scheduledKw.length)
            .mapToDouble(t -> Math.abs(scheduledKw[t] - plan.aggregateKw()[t]))
            .max()
            .orElse(0);
    double allowedKw = sums.survey().allowedMismatchKw(sums.terms());
    String mismatch =
        String.format(Locale.ROOT, "%.2g kW, where %.2g is allowed", mismatchKw, allowedKw);
    Flaw.require(mismatchKw <= allowedKw, "the agents' schedules miss the plan by " + mismatch);
    Flaw.require(
        outcome.mismatchKw() == mismatchKw, "it misstates by how much the schedules miss the plan");
    Double bound = outcome.lowerBound();
    Flaw.require(bound == null || bound <= plan.cost(), "its lower bound is above its cost");
    Flaw.require(
        outcome.status() != Status.OPTIMAL
            || (bound != null && new Tolerance(sums.terms().gap()).covers(bound, plan.cost())),
        "it calls a cost of "
            + Flaw.number(plan.cost())
            + " optimal, and its lower bound is not within the gap of that");
    findings.state(
        settlement.disaggregation() instanceof LastIterate
            ? "the settlement is the last projection"
            : "the settlement is a true mix");
    findings.state("the agents' schedules add up to the plan, within " + mismatch);
    findings.state("the dispatch is feasible and costs " + Flaw.number(plan.cost()));
  }

  private void checkBound(CohortSums sums) {
    sums.claimed(outcome.lowerBound());
    double bound = sums.highestBound();
    if (bound > Double.NEGATIVE_INFINITY) {
      OptionalDouble confirmed = sums.proof(solveLimit).confirmBound(bound);
      if (confirmed.isEmpty() && outcome.status() == Status.FAILED) {
        // A run can fail after cuts that rule out every plan, with a bound from before them.
        confirmed = sums.proofAtHighestBound(solveLimit).confirmBound(bound);
      }
      double tolerance =
          confirmed.orElseThrow(
              () ->
                  new Flaw(
                      "the lower bound "
                          + Flaw.number(bound)
                          + " is not confirmed: the proven cuts allow no plan"));
      findings.state(
          String.format(
              Locale.ROOT,
              "no plan costs less than %s: the master problem, solved again, confirms it to within %.2g",
              Flaw.number(bound),
              tolerance));
    }
  }

  private void checkShortage(CohortSums sums, Shortage shortage) {
    int periods = sums.grid().horizon().periods();
    Flaw.require(
        outcome.lowerBound() == null
            && Announcements.isSeries(shortage.unservedKw(), periods)
            && Arrays.stream(shortage.periods()).allMatch(t -> t >= 0 && t < periods),
        "its shortage does not fit the horizon, or comes with a bound");
    sums.proof(solveLimit).confirmShortage(shortage);
    findings.state(
        "no plan exists: the master problem, solved again, is infeasible, and at least "
            + Flaw.number(shortage.leastKwh())
            + " kWh cannot be served");
  }

  /** A baseline that is too dear would overstate the saving. */
  private void checkBaseline(CohortSums sums, Baseline baseline) {
    double[] earliestKw = sums.survey().earliestKw();
    Flaw.require(
        Arrays.equals(baseline.aggregateKw(), earliestKw),
        "the baseline's load is not the survey's");
    Tolerance tolerance = new Tolerance(BASELINE_TOLERANCE + sums.terms().gap());
    MasterSolved cheapest = serve(sums.grid(), earliestKw);
    Flaw.require(
        baseline.withinLimits() != cheapest.infeasible(),
        "it misstates whether the grid can serve the baseline");
    Plan plan = baseline.plan();
    if (plan != null) {
      Grid grid =
          baseline.withinLimits() ? sums.grid() : DerivedGrids.withUnlimitedImport(sums.grid());
      try {
        new PlanVerifier(grid, plan).check();
      } catch (Flaw flaw) {
        throw new Flaw("in the baseline, " + flaw.getMessage());
      }
      double slackKw = sums.survey().roundingKw();
      Flaw.require(
          IntStream.range(0, earliestKw.length)
              .allMatch(t -> Math.abs(plan.aggregateKw()[t] - earliestKw[t]) <= slackKw),
          "the baseline's supply serves another load");
      Plan rival = (baseline.withinLimits() ? cheapest : serve(grid, earliestKw)).plan();
      if (rival != null && !tolerance.covers(rival.cost(), plan.cost())) {
        throw new Flaw(
            "the baseline costs "
                + Flaw.number(plan.cost())
                + ", and its load can be served for "
                + Flaw.number(rival.cost()));
      }
    }
    findings.state(
        "the baseline is the survey's earliest draw"
            + (plan == null ? "" : ", and costs " + Flaw.number(plan.cost())));
  }

  private MasterSolved serve(Grid grid, double[] aggregateKw) {
    return Proof.serve(grid, aggregateKw, BASELINE_TOLERANCE, solveLimit);
  }

  /** Plans hold arrays, which records compare by identity. */
  static boolean same(AdoptedPlan one, AdoptedPlan other) {
    return Topic.PLANS.codec().encode(one).equals(Topic.PLANS.codec().encode(other));
  }
}
