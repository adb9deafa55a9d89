package io.hushgrid.problems;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.fuse.Tariff;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Made-up positions and tariffs, for a problem that has a connection. */
public final class Trading {
  private static final double FLAT = 0.3;
  private static final double FEED_IN = 0.04;

  private Trading() {}

  /**
   * The same problem, with the base load and an even share of the cars' energy bought ahead.
   * Straying costs 0.05 a kWh on top of the price.
   */
  public static Instance withPosition(Instance problem) {
    Grid grid = problem.grid();
    RunConditions day = RunConditions.of(grid.horizon());
    double fleetKw =
        problem.households().stream()
            .mapToDouble(home -> Arrays.stream(home.usual(day).kw()).average().orElse(0))
            .sum();
    double[] kw =
        IntStream.range(0, grid.horizon().periods())
            .mapToDouble(
                t ->
                    Math.rint(
                        Math.max(
                            0,
                            fleetKw
                                + grid.baseLoadKw()[t]
                                - grid.pvKw()[t]
                                + grid.network().stream()
                                    .mapToDouble(node -> node.baseLoadKw()[t] - node.pvKw()[t])
                                    .sum())))
            .toArray();
    return new Instance(
        grid.with(new FlowCommitment("day-ahead", 0, kw, day.each(0.05), day.each(0.05), false, 0)),
        problem.households());
  }

  /**
   * The same problem, with the households on a flat tariff, a night tariff and the grid's prices in
   * turn.
   */
  public static Instance withTariffs(Instance problem) {
    Horizon horizon = problem.grid().horizon();
    RunConditions day = RunConditions.of(horizon);
    List<double[]> prices =
        List.of(
            day.each(FLAT),
            IntStream.range(0, horizon.periods())
                .mapToDouble(
                    t -> horizon.startOf(t).atZone(horizon.zone()).getHour() < 5 ? FLAT / 2 : FLAT)
                .toArray(),
            Arrays.stream(requireNonNull(problem.grid().connection()).importPricePerKwh())
                .map(price -> Math.rint(1e4 * (price + FLAT / 2)) / 1e4)
                .toArray());
    Fuse none =
        new Fuse(
            day.each(Double.POSITIVE_INFINITY), day.each(Double.POSITIVE_INFINITY), day.each(0));
    List<Household> billed = new ArrayList<>();
    for (Household home : problem.households()) {
      Fuse fuse =
          home.devices().stream()
              .filter(Fuse.class::isInstance)
              .map(Fuse.class::cast)
              .findAny()
              .orElse(none);
      List<Device> devices = new ArrayList<>(home.scheduled());
      devices.add(
          new Fuse(
              fuse.importLimitKw(),
              fuse.exportLimitKw(),
              fuse.baseLoadKw(),
              new Tariff(prices.get(billed.size() % prices.size()), day.each(FEED_IN))));
      billed.add(new Household(home.id(), devices, home.node(), home.pool()));
    }
    return new Instance(problem.grid(), billed);
  }
}
