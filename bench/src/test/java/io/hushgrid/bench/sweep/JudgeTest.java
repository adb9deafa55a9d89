package io.hushgrid.bench.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.sweep.Recipe;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An appliance of 2 kW runs in one of two hours, at prices of 1 and 2, so the optimum is 2. */
class JudgeTest {
  private static final Horizon HORIZON =
      new Horizon(Instant.EPOCH, Duration.ofHours(1), 2, ZoneOffset.UTC);
  private static final double[] NONE = {0, 0};
  private static final double NO_BOUND = Double.NEGATIVE_INFINITY;

  private static Grade grade(Claim claim, double... limitKw) {
    Grid grid =
        new Grid(
            HORIZON,
            NONE,
            NONE,
            NONE,
            new Connection(new double[] {1, 2}, limitKw, NONE, NONE, 0, 0),
            List.of());
    Household home =
        new Household(
            "home",
            List.of(new Appliance("it", new double[] {2}, HORIZON.start(), HORIZON.end(), null)));
    return Judge.of(
            new Instance(grid, List.of(home)), claim, 1e-6, new References(Duration.ofMinutes(1)))
        .grade();
  }

  private static Claim plan(Status status, double cost, double bound, int rounds, double... kw) {
    return new Claim(
        status,
        new Plan(cost, kw, kw, NONE, NONE, List.of()),
        List.of(List.of(new DeviceSchedule("it", kw))),
        bound,
        false,
        Method.NEWTON,
        rounds,
        "");
  }

  private static Claim noPlan(Status status) {
    return new Claim(status, null, List.of(), NO_BOUND, false, Method.NEWTON, 5, "");
  }

  @Test
  void theOptimumPassesWithinEightyRounds() {
    assertThat(grade(plan(Status.OPTIMAL, 2, 2, 80, 2, 0), 9, 9)).isEqualTo(Grade.PASS);
    assertThat(grade(plan(Status.OPTIMAL, 2, 2, 81, 2, 0), 9, 9)).isEqualTo(Grade.SLOW);
  }

  @Test
  void aPlanIsDearOnlyBesideTheExactOptimum() {
    Claim late = plan(Status.FEASIBLE, 4, 2, 5, 0, 2);
    assertThat(grade(late, 9, 9)).isEqualTo(Grade.DEAR);
    assertThat(grade(late, 1, 9)).isEqualTo(Grade.PASS);
  }

  @Test
  void aBrokenRuleOrAFalseCostIsCaught() {
    assertThat(grade(plan(Status.FEASIBLE, 3, 2, 5, 1, 1), 9, 9)).isEqualTo(Grade.BROKEN_RULE);
    assertThat(grade(plan(Status.FEASIBLE, 2, 2, 5, 0, 2), 9, 9)).isEqualTo(Grade.FALSE_COST);
  }

  @Test
  void everyKindOfFalseGapIsCaught() {
    assertThat(grade(plan(Status.OPTIMAL, 4, 4, 5, 0, 2), 9, 9)).isEqualTo(Grade.FALSE_GAP);
    assertThat(grade(plan(Status.FEASIBLE, 2, 2.1, 5, 2, 0), 9, 9)).isEqualTo(Grade.FALSE_GAP);
    assertThat(grade(plan(Status.OPTIMAL, 2, 1.9, 5, 2, 0), 9, 9)).isEqualTo(Grade.FALSE_GAP);
    assertThat(grade(noPlan(Status.INFEASIBLE), 9, 9)).isEqualTo(Grade.FALSE_GAP);
  }

  @Test
  void noPlanIsRightOnlyWhereNoneExistsAndNeedsAProofWhereOneCanBeHad() {
    assertThat(grade(noPlan(Status.FAILED), 9, 9)).isEqualTo(Grade.NO_PLAN);
    assertThat(grade(noPlan(Status.FAILED), 1.5, 1.5)).isEqualTo(Grade.PASS);
    assertThat(grade(noPlan(Status.FAILED), 0.5, 0.5)).isEqualTo(Grade.NO_PROOF);
    assertThat(grade(noPlan(Status.INFEASIBLE), 0.5, 0.5)).isEqualTo(Grade.PASS);
  }

  @Test
  void whatTheCentralisedModelHasNoTimeForIsUndecided() {
    assertThat(
            Judge.of(
                    Recipe.of(18).instance(),
                    noPlan(Status.FAILED),
                    1e-6,
                    new References(Duration.ZERO))
                .grade())
        .isEqualTo(Grade.UNDECIDED);
  }
}
