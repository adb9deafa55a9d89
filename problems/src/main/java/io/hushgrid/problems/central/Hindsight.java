package io.hushgrid.problems.central;

import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The best that one model can do which knows a whole span from its start.
 *
 * @param cost Its cost.
 * @param peakKw Its highest import.
 * @param overloadKwh What it draws past limits that have a price.
 * @param deliveredKwh What the cars gain.
 * @param isBound Whether its yes-or-no choices could be fractions, so that no plan need reach it.
 */
public record Hindsight(
    double cost, double peakKw, double overloadKwh, double deliveredKwh, boolean isBound) {
  /**
   * Devices times periods, beyond which not even the model is built. A car counts for a hundredth,
   * since it stays only a while.
   */
  private static final double LARGEST = 400_000;

  private static final double CAR = 0.01;
  private static final int MOST_BINARIES = 5000;
  private static final double GAP = 1e-4;
  private static final Duration LIMIT = Duration.ofMinutes(1);

  /**
   * Empty if the span is too large, has no plan, or pays a peak in more than the one month that the
   * model knows.
   */
  public static Optional<Hindsight> of(Grid grid, List<Household> fleet) {
    Horizon span = grid.horizon();
    Connection link = grid.connection();
    double size =
        span.periods()
            * (grid.network().size()
                + fleet.stream()
                    .flatMap(home -> home.devices().stream())
                    .mapToDouble(
                        device -> device instanceof Ev car && car.battery() == null ? CAR : 1)
                    .sum());
    boolean months =
        !YearMonth.from(span.start().atZone(span.zone()))
            .equals(YearMonth.from(span.startOf(span.periods() - 1).atZone(span.zone())));
    if (size > LARGEST || (months && link != null && link.peakPricePerKw() > 0)) {
      return Optional.empty();
    }
    CentralModel model = new CentralModel(grid, fleet, CentralModel.Losses.EXACT);
    if (link != null && link.quadraticCost() > 0) {
      model.relaxedBracket(GAP);
    }
    boolean mixed = model.binaries() > 0;
    return Optional.of(model)
        .filter(small -> mixed && small.binaries() <= MOST_BINARIES)
        .flatMap(small -> solved(small, grid, BackEnd.HIGHS_MIXED, false))
        .or(() -> solved(model, grid, BackEnd.HIGHS_SIMPLEX, mixed));
  }

  private static Optional<Hindsight> solved(
      CentralModel model, Grid grid, BackEnd backEnd, boolean isBound) {
    MPSolutionResponse solution = model.program.solve(backEnd, GAP, LIMIT);
    if (solution.getStatus() != MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
      return Optional.empty();
    }
    Connection link = grid.connection();
    double overKw = link == null ? 0 : excessKw(solution, model.imports, link.importLimitKw());
    for (int n = 0; n < grid.network().size(); n++) {
      overKw += excessKw(solution, model.nodeFlows.get(n), grid.network().get(n).importLimitKw());
    }
    double gainKw =
        model.devices.carGains.entrySet().stream()
            .mapToDouble(kw -> kw.getValue() * solution.getVariableValue(kw.getKey()))
            .sum();
    double hours = grid.horizon().hours();
    return Optional.of(
        new Hindsight(
            model.trueCost(solution),
            IntStream.range(0, grid.horizon().periods())
                .mapToDouble(
                    t ->
                        link != null
                            ? solution.getVariableValue(model.imports[t])
                            : model.outputs.stream()
                                .mapToDouble(
                                    kw ->
                                        IntStream.of(kw[t])
                                            .mapToDouble(solution::getVariableValue)
                                            .sum())
                                .sum())
                .max()
                .orElse(0),
            overKw * hours,
            gainKw * hours,
            isBound));
  }

  private static double excessKw(MPSolutionResponse solution, int[] flows, double[] limitKw) {
    return IntStream.range(0, flows.length)
        .mapToDouble(t -> Math.max(0, solution.getVariableValue(flows[t]) - limitKw[t]))
        .sum();
  }
}
