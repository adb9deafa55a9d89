package io.hushgrid.operator.report;

import static io.hushgrid.result.ReportWording.count;
import static io.hushgrid.result.ReportWording.quantity;

import io.hushgrid.result.Figures;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parts of the report that show a plan: its load, its supply, the prices and the numbers. */
final class PlanSections {

  private static final String PV = "#e9ae2b";

  private static final String EXPORT = "#9dbbe3";

  private static final List<String> GENERATORS =
      List.of(Chart.PURPLE, "#b8693d", "#6b8e3a", "#c2618d", "#66707c");

  private final Figures figures;
  private final Grid grid;
  private final Horizon horizon;
  private final Plan plan;
  private final double[] zero;

  PlanSections(Figures figures) {
    this.figures = figures;
    grid = figures.grid();
    horizon = grid.horizon();
    plan = figures.plan();
    zero = new double[horizon.periods()];
  }

  String load() {
    Chart chart = Chart.over(horizon, "The planned load in each period", "kW", 320);
    String fixedName = figures.agentsLeftOut() > 0 ? "Base load and reserve" : "Base load";
    double[] fixed = chart.band(fixedName, "#c3cad3", zero, figures.fixedKw());
    chart.bands(
        fixed,
        plan.aggregateKw(),
        "Fleet, as planned",
        Chart.TEAL,
        "Fleet feeding in, taken off the load",
        "#8fd6c4");
    if (Chart.matters(figures.pvKw())) {
      chart.line("PV available", PV, figures.pvKw(), false);
    }
    String lead = "The fleet takes " + quantity(figures.kwh(plan.aggregateKw())) + " kWh in all.";
    Baseline baseline = figures.baseline();
    if (baseline != null) {
      chart.line("Load without a plan", Chart.INK, figures.loadKw(baseline.aggregateKw()), true);
      lead += " The dashed line is the load with " + figures.baselineName() + ".";
    }
    return Html.section("The plan", lead, chart.markup(true));
  }

  String prices() {
    Connection link = grid.connection();
    if (link == null) {
      return "";
    }
    Chart chart = Chart.over(horizon, "The price of energy in each period", "per kWh", 190);
    chart.line("Import price", Chart.BLUE, link.importPricePerKwh(), false);
    if (DoubleStream.of(link.exportLimitKw()).anyMatch(kw -> kw > 0)) {
      chart.line("Export price", EXPORT, link.exportPricePerKwh(), true);
    }
    String lead = "Money is in the currency of the grid file.";
    if (link.peakPricePerKw() > 0) {
      lead += " The highest import also costs " + quantity(link.peakPricePerKw()) + " per kW";
      lead += link.peakSoFarKw() > 0 ? " above " + quantity(link.peakSoFarKw()) + " kW." : ".";
    }
    if (link.quadraticCost() > 0) {
      lead += " Import also costs " + quantity(link.quadraticCost()) + " per kW squared and hour.";
    }
    return Html.section("Prices", lead, chart.markup(true));
  }

  String supply() {
    Chart chart = Chart.over(horizon, "The supply in each period", "kW", 300);
    List<List<String>> rows = new ArrayList<>();
    // Import is lowest in the stack, so that it can be read against its limit.
    double[] top = chart.band("Import", Chart.BLUE, zero, plan.importKw());
    Connection link = grid.connection();
    if (link != null) {
      rows.add(source("Import", plan.importKw(), limit(link.importLimitKw(), plan.importKw())));
    }
    for (int g = 0; g < plan.generators().size(); g++) {
      GeneratorPlan generator = plan.generators().get(g);
      top =
          chart.band(generator.name(), GENERATORS.get(g % GENERATORS.size()), top, generator.kw());
      rows.add(source(generator.name(), generator.kw(), duty(generator, grid.generators().get(g))));
    }
    chart.band("PV used", PV, top, figures.pvUsedKw());
    if (Chart.matters(figures.pvKw())) {
      double curtailedKwh = figures.kwh(figures.pvKw()) - figures.kwh(figures.pvUsedKw());
      rows.add(source("PV used", figures.pvUsedKw(), quantity(curtailedKwh) + " kWh curtailed"));
    }
    chart.band("Export", EXPORT, zero, DoubleStream.of(plan.exportKw()).map(kw -> -kw).toArray());
    if (link != null) {
      // A limit far above the plan would flatten the chart; the table still gives it.
      double visibleKw = 3 * DoubleStream.of(figures.loadKw(plan.aggregateKw())).max().orElse(0);
      double[] limitKw =
          DoubleStream.of(link.importLimitKw())
              .map(kw -> kw <= visibleKw ? kw : Double.NaN)
              .toArray();
      chart.line("Import limit", Chart.RED, limitKw, true);
      if (Chart.matters(plan.exportKw())) {
        rows.add(source("Export", plan.exportKw(), limit(link.exportLimitKw(), plan.exportKw())));
      }
    }
    String export =
        Chart.matters(plan.exportKw()) ? "Export is shown below zero." : "Nothing is exported.";
    return Html.section(
        "The supply",
        link == null ? "The grid is an island." : export,
        chart.markup(true) + Html.table(List.of("Source", "Energy, kWh", "Peak, kW", "Use"), rows));
  }

  String periods() {
    List<String> header =
        new ArrayList<>(List.of("Start", "Fleet", "Base load", "PV", "Import", "Export", "Spill"));
    List<double[]> columns =
        new ArrayList<>(
            List.of(
                plan.aggregateKw(),
                figures.fixedKw(),
                figures.pvKw(),
                plan.importKw(),
                plan.exportKw(),
                plan.spillKw()));
    for (GeneratorPlan generator : plan.generators()) {
      header.add(generator.name());
      columns.add(generator.kw());
    }
    List<List<String>> rows =
        IntStream.range(0, horizon.periods())
            .mapToObj(
                t ->
                    Stream.concat(
                            Stream.of(horizon.format(horizon.startOf(t))),
                            columns.stream().map(kw -> quantity(kw[t])))
                        .toList())
            .toList();
    return "<section><details><summary>Every period, in kW</summary>"
        + Html.table(header, rows)
        + "</details></section>\n";
  }

  private List<String> source(String name, double[] kw, String use) {
    return List.of(
        name, quantity(figures.kwh(kw)), quantity(DoubleStream.of(kw).max().orElse(0)), use);
  }

  private String limit(double[] limitKw, double[] kw) {
    double lowest = DoubleStream.of(limitKw).min().orElse(0);
    long tight =
        IntStream.range(0, kw.length)
            .filter(t -> kw[t] > 0 && kw[t] >= limitKw[t] * (1 - 1e-6))
            .count();
    if (Double.isInfinite(lowest)) {
      return "no limit";
    }
    return tight > 0
        ? "at its limit for " + quantity(tight * horizon.hours()) + " h"
        : "never at its limit (" + quantity(lowest) + " kW at the lowest)";
  }

  private String duty(GeneratorPlan generator, Generator unit) {
    boolean[] on = generator.on();
    long periodsOn = IntStream.range(0, on.length).filter(t -> on[t]).count();
    long starts =
        IntStream.range(0, on.length)
            .filter(t -> on[t] && !(t == 0 ? unit.initiallyOn() : on[t - 1]))
            .count();
    return "on for %s h, %s, rated %s kW"
        .formatted(
            quantity(periodsOn * horizon.hours()), count(starts, "start"), quantity(unit.maxKw()));
  }
}
