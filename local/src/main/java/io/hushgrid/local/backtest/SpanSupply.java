package io.hushgrid.local.backtest;

import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.planning.master.Dispatch;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The supply that served what was drawn, and its cost, worked out a day at a time. No limit stops a
 * draw that has happened: what passes one is counted as overload, and costs only the grid's own
 * price for it.
 */
final class SpanSupply {
  private static final int PART = 96;
  private static final Gap GAP = new Gap(1e-6);

  /**
   * Passing a hard limit is this many times as dear as the dearest energy, so that all else is
   * tried first.
   */
  private static final double LAST_RESORT = 1000;

  private final Grid grid;
  private final Drawings drawn;
  private final boolean @Nullable [][] running;
  private final double lastResort;
  private final List<Plan> parts = new ArrayList<>();
  private double cost;
  private double overloadKwh;

  /**
   * The supply on a span's true grid.
   *
   * @param running for each generator, the periods in which the plans ran it; null to choose them
   */
  SpanSupply(Grid grid, Drawings drawn, boolean @Nullable [][] running) {
    this.grid = grid;
    this.drawn = drawn;
    this.running = running;
    Connection link = Grids.connectionOf(grid);
    double dearest =
        DoubleStream.concat(
                Arrays.stream(link.importPricePerKwh()),
                grid.generators().stream()
                    .flatMap(unit -> unit.segments().stream())
                    .mapToDouble(Segment::costPerKwh))
            .map(Math::abs)
            .max()
            .orElse(0);
    lastResort = LAST_RESORT * (1 + dearest) + link.peakPricePerKw() / grid.horizon().hours();
  }

  /**
   * The grid over a part of its span. The peak so far that it states is that of its first month.
   */
  static Grid partOf(Grid grid, Horizon part) {
    Grid own = grid.on(part, RealHome.part(grid.horizon(), part));
    Connection link = own.connection();
    return link == null || monthOf(part, 0).equals(monthOf(grid.horizon(), 0))
        ? own
        : own.withSupply(link.withPeakSoFar(0), own.generators());
  }

  private static YearMonth monthOf(Horizon horizon, int period) {
    return YearMonth.from(horizon.startOf(period).atZone(horizon.zone()));
  }

  /** The whole span's, as one plan. */
  Plan plan() {
    Horizon span = grid.horizon();
    PlanInForce before = null;
    for (int first = 0; first < span.periods(); ) {
      int from = first;
      // Each month has a peak of its own.
      int count =
          (int)
              IntStream.range(from, Math.min(span.periods(), from + PART))
                  .takeWhile(t -> monthOf(span, t).equals(monthOf(span, from)))
                  .count();
      Grid part = partOf(grid, span.part(from, count));
      part = before == null ? part : before.carryInto(before.carryPeakInto(part));
      before = new PlanInForce(part, serve(part, from));
      parts.add(before.plan());
      first += count;
    }
    List<GeneratorPlan> units =
        IntStream.range(0, grid.generators().size()).mapToObj(this::generator).toList();
    List<NodePlan> nodes =
        IntStream.range(0, grid.network().size())
            .mapToObj(
                n ->
                    new NodePlan(
                        joined(one -> one.nodes().get(n).flowKw()),
                        joined(one -> one.nodes().get(n).aggregateKw()),
                        new double[0]))
            .toList();
    return new Plan(
        cost + drawn.ownCost,
        IntStream.range(0, span.periods()).mapToDouble(drawn::totalKw).toArray(),
        joined(Plan::importKw),
        joined(Plan::exportKw),
        joined(Plan::spillKw),
        units,
        drawn.ownCost,
        drawn.shortfallKwh,
        overloadKwh,
        nodes);
  }

  private GeneratorPlan generator(int unit) {
    boolean[] on = new boolean[grid.horizon().periods()];
    int at = 0;
    for (Plan part : parts) {
      boolean[] own = part.generators().get(unit).on();
      System.arraycopy(own, 0, on, at, own.length);
      at += own.length;
    }
    return new GeneratorPlan(
        grid.generators().get(unit).name(), on, joined(one -> one.generators().get(unit).kw()));
  }

  private double[] joined(Function<Plan, double[]> series) {
    return parts.stream().map(series).flatMapToDouble(Arrays::stream).toArray();
  }

  private Plan serve(Grid part, int first) {
    Map<Integer, FleetLimits> byNode = new TreeMap<>();
    drawn.kwByNode.forEach(
        (node, kw) ->
            byNode.put(
                node,
                FleetLimits.around(RealHome.part(grid.horizon(), part.horizon()).apply(kw), 0, 0)));
    NodeFleets fleet = new NodeFleets(byNode, true);
    Plan plan =
        dispatch(yielding(part, false), fleet, first)
            .or(() -> dispatch(yielding(part, true), fleet, first))
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "no supply serves what was drawn, even past every limit"));
    Connection link = Grids.connectionOf(part);
    cost += plan.cost() - passed(plan.importKw(), link.importLimitKw(), link.overloadPricePerKwh());
    overloadKwh += excessKwh(plan.exportKw(), link.exportLimitKw(), 1);
    for (int n = 0; n < part.network().size(); n++) {
      NetworkNode node = part.network().get(n);
      cost -=
          passed(plan.nodes().get(n).flowKw(), node.importLimitKw(), node.overloadPricePerKwh());
      overloadKwh += excessKwh(plan.nodes().get(n).flowKw(), node.exportLimitKw(), -1);
    }
    return plan;
  }

  /**
   * Counts what passed an import limit, and returns what the dispatch paid for that though the grid
   * names no price.
   */
  private double passed(double[] kw, double[] limitKw, @Nullable Double price) {
    double kwh = excessKwh(kw, limitKw, 1);
    overloadKwh += kwh;
    return price == null ? lastResort * kwh : 0;
  }

  private double excessKwh(double[] kw, double[] limitKw, int sign) {
    return IntStream.range(0, kw.length)
            .mapToDouble(t -> Math.max(0, sign * kw[t] - limitKw[t]))
            .sum()
        * grid.horizon().hours();
  }

  private Optional<Plan> dispatch(Grid part, NodeFleets fleet, int first) {
    Plan free = Dispatch.choosing(part, fleet, GAP).plan();
    if (free == null || running == null || running.length == 0) {
      return Optional.ofNullable(free);
    }
    List<GeneratorPlan> units = new ArrayList<>();
    for (GeneratorPlan unit : free.generators()) {
      units.add(
          new GeneratorPlan(
              unit.name(),
              Arrays.copyOfRange(running[units.size()], first, first + unit.on().length),
              unit.kw()));
    }
    Plan held =
        new Plan(0, free.aggregateKw(), free.importKw(), free.exportKw(), free.spillKw(), units);
    return Dispatch.holding(held, part, fleet, GAP, 0).or(() -> Optional.of(free));
  }

  /**
   * The grid with a price for passing each hard import limit, and perhaps with no limit on export.
   */
  private Grid yielding(Grid part, boolean exports) {
    double[] unlimited =
        DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
            .limit(part.horizon().periods())
            .toArray();
    Connection link = Grids.connectionOf(part);
    link =
        link.withImportLimit(
            link.importLimitKw(),
            Objects.requireNonNullElse(link.overloadPricePerKwh(), lastResort));
    return part.withSupply(exports ? link.withExportLimit(unlimited) : link, part.generators())
        .withLoads(
            part.baseLoadKw(),
            part.pvKw(),
            new double[unlimited.length],
            part.network().stream()
                .map(
                    node ->
                        node.withLimits(
                            node.importLimitKw(),
                            exports ? unlimited : node.exportLimitKw(),
                            Objects.requireNonNullElse(node.overloadPricePerKwh(), lastResort),
                            null))
                .toList());
  }
}
