package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What planning a run's present cohorts centrally would cost, with room for what the absent really
 * draw.
 */
final class Truth {
  final Map<Integer, Cohort> cohorts;
  final List<Household> households = new ArrayList<>();
  private final Grid grid;
  private CentralModel.Result optimum;

  Truth(Invariants.RunRecord run, Invariants.RunRecord last, Members members) {
    cohorts = run.run.cohorts();
    Grid announced = run.announcement.grid();
    for (Cohort cohort : cohorts.values()) {
      IntStream.range(0, cohort.size())
          .mapToObj(place -> run.frozen.get(cohort.member(place).key()))
          .flatMap(List::stream)
          .forEach(home -> households.add(new Household(home.id(), home.devices(), cohort.node())));
    }
    Set<String> present = households.stream().map(Household::id).collect(Collectors.toSet());
    BiFunction<double[], Integer, double[]> reserving =
        (loadKw, node) -> {
          List<Household> absent =
              members.at(node, announced).filter(home -> !present.contains(home.id())).toList();
          double[] standingKw = last.scheduledKw(absent, announced.horizon());
          long unplanned =
              Math.min(
                  absent.size(),
                  members
                      .at(node, announced)
                      .filter(home -> !last.adopted.containsKey(home.id()))
                      .count());
          return IntStream.range(0, loadKw.length)
              .mapToDouble(
                  t ->
                      loadKw[t]
                          + Math.max(0, standingKw[t])
                          + unplanned * announced.reserveKwPerAbsentAgent()[t])
              .toArray();
        };
    grid =
        announced.withLoads(
            reserving.apply(announced.baseLoadKw(), 0),
            announced.pvKw(),
            new double[announced.horizon().periods()],
            IntStream.range(0, announced.network().size())
                .mapToObj(
                    i ->
                        announced
                            .network()
                            .get(i)
                            .withBaseLoad(
                                reserving.apply(announced.network().get(i).baseLoadKw(), i + 1)))
                .toList());
  }

  /** The cohort of a run that has one group. */
  Cohort cohort() {
    return cohorts.get(0);
  }

  /** Whether a device has a rule that the central model relaxes. */
  boolean hasRules() {
    return households.stream()
        .flatMap(home -> home.devices().stream())
        .anyMatch(
            device ->
                device instanceof Appliance || (device instanceof Ev car && car.rules() != null));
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
      CentralModel model = new CentralModel(grid, households, CentralModel.Losses.RELAXED);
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
