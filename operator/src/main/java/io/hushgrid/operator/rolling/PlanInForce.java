package io.hushgrid.operator.rolling;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Plan;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * An adopted plan, with the grid that it was made for.
 *
 * @param grid The grid, as it was announced.
 * @param plan The plan.
 */
public record PlanInForce(Grid grid, Plan plan) {
  /**
   * A later grid, whose generators start as this plan leaves them. They are matched by name, and
   * one that the plan does not know starts as stated. Past the plan's end, each stays as it last
   * was.
   */
  public Grid carryInto(Grid next) {
    return next.withSupply(
        next.connection(),
        next.generators().stream()
            .map(generator -> carry(generator, next.horizon().start()))
            .toList());
  }

  /**
   * A later grid, whose peak so far is at least the highest import that was planned before it in
   * its calendar month.
   */
  public Grid carryPeakInto(Grid next) {
    Connection link = next.connection();
    if (link == null || link.peakPricePerKw() == 0) {
      return next;
    }
    Horizon horizon = grid.horizon();
    Instant start = next.horizon().start();
    Predicate<Instant> thisMonth =
        time ->
            YearMonth.from(time.atZone(next.horizon().zone()))
                .equals(YearMonth.from(start.atZone(next.horizon().zone())));
    double beforeKw =
        grid.connection() != null && thisMonth.test(horizon.start())
            ? grid.connection().peakSoFarKw()
            : 0;
    double peakKw =
        IntStream.range(0, horizon.periods())
            .filter(t -> horizon.startOf(t).isBefore(start) && thisMonth.test(horizon.startOf(t)))
            .mapToDouble(t -> plan.importKw()[t])
            .reduce(Math.max(beforeKw, link.peakSoFarKw()), Math::max);
    return next.withSupply(link.withPeakSoFar(peakKw), next.generators());
  }

  /** The same plan, which knows no peak from before its own horizon. */
  public PlanInForce withoutEarlierPeak() {
    Connection link = grid.connection();
    return link == null
        ? this
        : new PlanInForce(grid.withSupply(link.withPeakSoFar(0), grid.generators()), plan);
  }

  private Generator carry(Generator next, Instant start) {
    int index = grid.generators().stream().map(Generator::name).toList().indexOf(next.name());
    if (index < 0) {
      return next;
    }
    Generator before = grid.generators().get(index);
    boolean[] planned = plan.generators().get(index).on();
    Horizon horizon = grid.horizon();
    boolean on = before.initiallyOn();
    double hours = before.initialHours() + hours(horizon.start(), start);
    for (int t = 0; t < planned.length && horizon.startOf(t).isBefore(start); t++) {
      if (planned[t] != on) {
        on = planned[t];
        hours = hours(horizon.startOf(t), start);
      }
    }
    return next.withInitialState(on, hours);
  }

  private static double hours(Instant from, Instant to) {
    return (double) Duration.between(from, to).toMillis() / 3_600_000;
  }
}
