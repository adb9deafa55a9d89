package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.bench.BackEnd;
import io.hushgrid.bench.CentralModel;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** What one cohort would answer in the clear, and what planning it centrally would cost. */
final class Truth {
  final Cohort cohort;
  final List<Household> households;
  private final Grid grid;
  private final List<Flexibility> members;
  private CentralModel.Result optimum;

  /** Whether a false share may have entered one of its sums. */
  boolean spoilt;

  Truth(Cohort cohort, List<Household> households, Announcement announcement) {
    this.cohort = cohort;
    this.households = households;
    Grid announced = announcement.grid();
    int absent = announcement.fleetSize() - cohort.size();
    double[] loadKw = announced.baseLoadKw().clone();
    Arrays.setAll(loadKw, t -> loadKw[t] + absent * announced.reserveKwPerAbsentAgent()[t]);
    grid =
        new Grid(
            announced.horizon(),
            loadKw,
            announced.pvKw(),
            new double[loadKw.length],
            announced.connection(),
            announced.generators());
    members =
        households.stream()
            .map(household -> household.flexibility(grid.horizon(), cohort.fixedPoint()))
            .toList();
  }

  /** Each member's plain answer, by place. Questions must come once each and in order. */
  List<long[]> answers(UnpackedQuestion ask) {
    return members.stream().map(member -> member.answer(ask)).toList();
  }

  boolean isFeasible() {
    return optimum().status() == Status.OPTIMAL;
  }

  /** The least cost; infinite if there is no plan. */
  double cost() {
    return isFeasible() ? optimum().cost() : Double.POSITIVE_INFINITY;
  }

  /** The run's gap and the solvers' tolerances. */
  static double tolerance(double cost) {
    return 1e-5 * Math.max(1, Math.abs(cost));
  }

  private CentralModel.Result optimum() {
    if (optimum == null) {
      CentralModel model = new CentralModel(grid, households);
      optimum =
          model.solve(
              model.backEnds().contains(BackEnd.GLOP) ? BackEnd.GLOP : BackEnd.SCIP,
              1e-6,
              Duration.ofHours(1));
      assertThat(optimum.status()).as("the central model").isNotEqualTo(Status.FAILED);
    }
    return optimum;
  }
}
