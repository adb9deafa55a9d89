package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One generator's part of the {@link Supply}. Its minimum times are rounded up to whole periods.
 *
 * @param unit The generator.
 * @param curve Its cost curve, whose pieces fill in order.
 * @param upPeriods How long it stays on after a start.
 * @param downPeriods How long it stays off after a stop.
 * @param initialPeriods How long it must stay as it is from the horizon's start.
 */
record GeneratorRules(
    Generator unit, List<Piece> curve, int upPeriods, int downPeriods, int initialPeriods) {
  /**
   * A piece of the cost curve.
   *
   * @param isCheaper Whether it costs less than the piece before it. A rising stretch of the curve
   *     fills in order by itself, but such a piece takes a binary to open it.
   */
  record Piece(double fromKw, double toKw, double costPerKwh, boolean isCheaper) {
    double widthKw() {
      return toKw - fromKw;
    }

    /**
     * At its start both choices hold; to count it as open also suits a minimum power above that.
     */
    boolean isOpenAt(double outputKw) {
      return outputKw >= fromKw * (1 - 1e-9);
    }
  }

  static List<GeneratorRules> of(Grid grid) {
    return grid.generators().stream().map(unit -> of(unit, grid.horizon())).toList();
  }

  private static GeneratorRules of(Generator unit, Horizon horizon) {
    List<Piece> curve = new ArrayList<>();
    Segment before = new Segment(0, Double.NEGATIVE_INFINITY);
    for (Segment segment : unit.segments()) {
      boolean isCheaper = segment.costPerKwh() < before.costPerKwh();
      curve.add(new Piece(before.upToKw(), segment.upToKw(), segment.costPerKwh(), isCheaper));
      before = segment;
    }
    double owedHours = unit.initiallyOn() ? unit.minUpHours() : unit.minDownHours();
    return new GeneratorRules(
        unit,
        curve,
        periods(unit.minUpHours(), horizon),
        periods(unit.minDownHours(), horizon),
        periods(owedHours - unit.initialHours(), horizon));
  }

  private static int periods(double hours, Horizon horizon) {
    // The allowance keeps an hour at twelve periods of five minutes, whatever the division rounds
    // to.
    return (int)
        Math.max(0, Math.min(horizon.periods(), Math.ceil(hours / horizon.hours() - 1e-9)));
  }

  boolean mustRun(int period) {
    return unit.initiallyOn() && period < initialPeriods;
  }

  boolean mayRun(int period) {
    return unit.initiallyOn() || period >= initialPeriods;
  }

  double mostKw(int period) {
    return mayRun(period) ? unit.maxKw() : 0;
  }

  GeneratorPlan flatOut(int periods) {
    boolean[] on = new boolean[periods];
    IntStream.range(0, periods).forEach(t -> on[t] = mayRun(t));
    return new GeneratorPlan(unit.name(), on, Grids.series(periods, this::mostKw));
  }

  /** What a kWh costs at full output. */
  double meanCostPerKwh() {
    double cost = unit.runningCostPerHour();
    for (Piece piece : curve) {
      cost += piece.costPerKwh() * piece.widthKw();
    }
    return cost / unit.maxKw();
  }

  double cost(GeneratorPlan plan, double hours) {
    double cost = 0;
    boolean before = unit.initiallyOn();
    for (int t = 0; t < plan.kw().length; t++) {
      for (Piece piece : curve) {
        double filledKw = Math.max(0, Math.min(plan.kw()[t], piece.toKw()) - piece.fromKw());
        cost += piece.costPerKwh() * filledKw * hours;
      }
      if (plan.on()[t]) {
        cost += unit.runningCostPerHour() * hours + (before ? 0 : unit.startCost());
      }
      before = plan.on()[t];
    }
    return cost;
  }
}
