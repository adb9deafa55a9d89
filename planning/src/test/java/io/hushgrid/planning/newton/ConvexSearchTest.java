package io.hushgrid.planning.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PricePoint;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConvexSearchTest {
  private final BoxRun run = new BoxRun();
  private final FleetSurvey survey =
      FleetSurvey.of(
          run.answer(new Step.AskFleet(FleetSurvey.question(Method.NEWTON, 3, List.of(), false)))
              .any(),
          Headcount.ofGateways(BoxFleet.AGENTS));
  private final PricedProblem problem =
      new PricedProblem(
          run.grid(),
          FleetSurvey.fleets(Map.of(0, survey), FleetSurvey::limits),
          survey,
          Map.of(0, BoxFleet.AGENTS),
          run.tuning,
          false);
  private final ConvexSearch search = new ConvexSearch(problem, new CutPool(), null);

  @AfterEach
  void close() {
    search.close();
  }

  private void askOneRound() {
    PricePoint at = search.next(BoxRun.GAP).prices().get(0);
    FleetAnswers answers = run.answer(new Step.AskFleet(CurvatureUnits.wide(at, survey.limits())));
    CurvatureEstimate estimate = new CurvatureEstimate(survey, run.tuning.curvatures());
    PricedRound round =
        new RoundReader(answers, Map.of(0, estimate), cuts -> {}, totals -> {})
            .read()
            .orElseThrow();
    search.learn(round);
  }

  @Test
  void askingWhetherPricesAreCentredDoesNotJudgeThem() {
    askOneRound();

    assertThatIllegalStateException().isThrownBy(search.path()::isCentred);
    search.solveBound(BoxRun.GAP);
    assertThat(search.path().decrement()).isFinite().isPositive();
  }

  @Test
  void theLastBoundHoldsWhenTheSolverFails() {
    askOneRound();
    search.solveBound(BoxRun.GAP);
    double bound = search.bound();
    search.pool.add(new Cut(3, 0, 0, new double[] {1e200, 1, 1}, 1, 0, 0));
    try (Master master = new Master(problem.grid(), problem.fleet(), search.pool)) {
      assertThatThrownBy(() -> master.solveLinear(null, BoxRun.GAP))
          .isInstanceOf(SolverException.class);
    }

    search.solveBound(BoxRun.GAP);

    assertThat(search.bound()).isEqualTo(bound).isLessThanOrEqualTo(-17);
  }
}
