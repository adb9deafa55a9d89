package io.hushgrid.planning;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.apm.ApmPlanner;
import io.hushgrid.planning.chain.ChainPlanner;
import io.hushgrid.planning.chain.Probes;
import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.supply.FleetBounds;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One cohort's planning, from its survey to its confirming round, on plain sums. */
public final class CohortPlanning implements AutoCloseable {
  private static final Duration BASELINE_SOLVE = Duration.ofSeconds(20);

  private final Grid grid;
  private final Terms terms;
  private final int agents;
  private @Nullable FleetSurvey survey;
  private @Nullable Planner planner;

  /** Plans a grid, whose base load includes any reserve, for a cohort of this size. */
  public CohortPlanning(Grid grid, Terms terms, int agents) {
    this.grid = grid;
    this.terms = terms;
    this.agents = agents;
  }

  /** The first question, which also asks whatever was useful for an earlier cohort. */
  public Question survey(List<Ordering> useful) {
    int periods = grid.horizon().periods();
    return FleetSurvey.question(
        terms.method(),
        periods,
        terms.method() == Method.CHAIN ? Probes.opening(periods, useful) : List.of());
  }

  /**
   * Takes in the total for a question.
   *
   * @throws ImpossibleTotalsException if no fleet could give it
   */
  public Answer learn(int round, Question question, long[] total) {
    Answer answer =
        new Answer(round, question, total, FixedPoint.forCohort(agents), grid.horizon().periods());
    if (survey == null) {
      survey = FleetSurvey.of(answer, agents);
      planner =
          terms.method() == Method.CHAIN
              ? new ChainPlanner(grid, terms, survey)
              : new ApmPlanner(grid, terms, survey);
    } else {
      survey.check(answer);
    }
    if (!(question instanceof Confirmation)) {
      planner().learn(answer);
    }
    return answer;
  }

  /** The method's search. There is none before the survey's total. */
  public Planner planner() {
    return requireNonNull(planner, "the survey comes first");
  }

  /** The orderings to ask first if the cohort has to be sealed again. */
  public List<Ordering> usefulOrderings() {
    return planner == null ? List.of() : planner.usefulOrderings();
  }

  /** Whether any battery answers from a safe set. */
  public boolean usesSafeSets() {
    return survey != null && survey.safeSet();
  }

  /** The largest difference in any period between a plan and the schedules that confirm it. */
  public static double mismatchKw(Plan plan, Answer confirmation) {
    double[] scheduled = confirmation.pointKw(0);
    return IntStream.range(0, scheduled.length)
        .mapToDouble(t -> Math.abs(scheduled[t] - plan.aggregateKw()[t]))
        .max()
        .orElse(0);
  }

  /**
   * The mismatch that a plan may be adopted with: rounding, and under the paper's methods epsDis
   * for each agent.
   */
  public static double allowedMismatchKw(Terms terms, FleetSurvey survey) {
    return survey.roundingKw(FixedPoint.forCohort(survey.agents()))
        + (terms.method() == Method.CHAIN ? 0 : survey.agents() * terms.epsDis());
  }

  /** Whether a plan may be adopted with this mismatch. */
  public boolean allows(double mismatchKw) {
    return mismatchKw <= allowedMismatchKw(terms, requireNonNull(survey));
  }

  /** What it would cost to serve every device drawing as early as it can. */
  public Baseline baseline() {
    double[] earliestKw = requireNonNull(survey).earliestKw();
    MasterSolved served = serve(grid, earliestKw);
    return served.infeasible()
        ? new Baseline(earliestKw, serve(Grids.withoutImportLimit(grid), earliestKw).plan(), false)
        : new Baseline(earliestKw, served.plan(), true);
  }

  private MasterSolved serve(Grid supply, double[] aggregateKw) {
    try (Master master = new Master(supply, FleetBounds.exactly(aggregateKw), new CutPool())) {
      return master.solveFully(new Gap(terms.gap()), BASELINE_SOLVE);
    }
  }

  @Override
  public void close() {
    if (planner != null) {
      planner.close();
    }
  }
}
