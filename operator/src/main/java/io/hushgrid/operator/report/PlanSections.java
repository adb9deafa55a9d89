package io.hushgrid.operator.report;

import io.hushgrid.result.Figures;
import io.hushgrid.result.ReportWording;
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
  private static final String FLEET = "#1f8a80";
  private static final String PV = "#e9ae2b";
  private static final String IMPORT = "#4c7fc4";
  private static final String EXPORT = "#9dbbe3";
  private static final String INK = "#27313d";
  private static final String LIMIT = "#c5372c";
  private static final List<String> GENERATORS =
      List.of("#8a62b0", "#b8693d", "#6b8e3a", "#c2618d", "#66707c");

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
    double[] fixed =
        chart.band(
            figures.agentsLeftOut() > 0 ? "Base load and reserve" : "Base load",
            "#c3cad3",
            zero,
            figures.fixedKw());
    chart.band(
        "Fleet, as planned",
        FLEET,
        fixed,
        DoubleStream.of(plan.aggregateKw()).map(kw -> Math.max(0, kw)).toArray());
    chart.band(
        "Fleet feeding in, taken off the load",
        "#8fd6c4",
        fixed,
        DoubleStream.of(plan.aggregateKw()).map(kw -> Math.min(0, kw)).toArray());
    if (Chart.matters(figures.pvKw())) {
      chart.line("PV available", PV, figures.pvKw(), false);
    }
    Baseline baseline = figures.baseline();
    if (baseline != null) {
      chart.line("Load without a plan", INK, figures.loadKw(baseline.aggregateKw()), true);
    }
    return Html.section(
        "The plan",
        "The fleet takes "
            + ReportWording.quantity(figures.kwh(plan.aggregateKw()))
            + " kWh in all."
            + (baseline == null
                ? ""
                : " The dashed line is the load with " + figures.baselineName() + "."),
        chart.draw(true));
  }

  String prices() {
    Connection link = grid.connection();
    if (link == null) {
      return "";
    }
    Chart chart = Chart.over(horizon, "The price of energy in each period", "per kWh", 190);
    chart.line("Import price", IMPORT, link.importPricePerKwh(), false);
    if (DoubleStream.of(link.exportLimitKw()).anyMatch(kw -> kw > 0)) {
      chart.line("Export price", EXPORT, link.exportPricePerKwh(), true);
    }
    return Html.section(
        "Prices",
        "Money is in the currency of the grid file."
            + (link.peakPricePerKw() > 0
                ? " The highest import also costs "
                    + ReportWording.quantity(link.peakPricePerKw())
                    + " per kW"
                    + (link.peakSoFarKw() > 0
                        ? " above " + ReportWording.quantity(link.peakSoFarKw()) + " kW."
                        : ".")
                : "")
            + (link.quadraticCost() > 0
                ? " Import also costs "
                    + ReportWording.quantity(link.quadraticCost())
                    + " per kW squared and hour."
                : ""),
        chart.draw(true));
  }

  String supply() {
    Chart chart = Chart.over(horizon, "The supply in each period", "kW", 300);
    List<List<String>> rows = new ArrayList<>();
    // Import is lowest in the stack, so that it can be read against its limit.
    double[] top = chart.band("Import", IMPORT, zero, plan.importKw());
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
      rows.add(
          source(
              "PV used",
              figures.pvUsedKw(),
              ReportWording.quantity(figures.kwh(figures.pvKw()) - figures.kwh(figures.pvUsedKw()))
                  + " kWh curtailed"));
    }
    chart.band("Export", EXPORT, zero, DoubleStream.of(plan.exportKw()).map(kw -> -kw).toArray());
    if (link != null) {
      // A limit far above the plan would flatten the chart; the table still gives it.
      double visibleKw = 3 * DoubleStream.of(figures.loadKw(plan.aggregateKw())).max().orElse(0);
      chart.line(
          "Import limit",
          LIMIT,
          DoubleStream.of(link.importLimitKw())
              .map(kw -> kw <= visibleKw ? kw : Double.NaN)
              .toArray(),
          true);
      if (Chart.matters(plan.exportKw())) {
        rows.add(source("Export", plan.exportKw(), limit(link.exportLimitKw(), plan.exportKw())));
      }
    }
    return Html.section(
        "The supply",
        link == null
            ? "The grid is an island."
            : Chart.matters(plan.exportKw())
                ? "Export is shown below zero."
                : "Nothing is exported.",
        chart.draw(true) + Html.table(List.of("Source", "Energy, kWh", "Peak, kW", "Use"), rows));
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
                            columns.stream().map(kw -> ReportWording.quantity(kw[t])))
                        .toList())
            .toList();
    return "<section><details><summary>Every period, in kW</summary>"
        + Html.table(header, rows)
        + "</details></section>\n";
  }

  private List<String> source(String name, double[] kw, String use) {
    return List.of(
        name,
        ReportWording.quantity(figures.kwh(kw)),
        ReportWording.quantity(DoubleStream.of(kw).max().orElse(0)),
        use);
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
        ? "at its limit for " + ReportWording.quantity(tight * horizon.hours()) + " h"
        : "never at its limit (" + ReportWording.quantity(lowest) + " kW at the lowest)";
  }

  private String duty(GeneratorPlan generator, Generator unit) {
    boolean[] on = generator.on();
    long periodsOn = IntStream.range(0, on.length).filter(t -> on[t]).count();
    long starts =
        IntStream.range(0, on.length)
            .filter(t -> on[t] && !(t == 0 ? unit.initiallyOn() : on[t - 1]))
            .count();
    return "on for "
        + ReportWording.quantity(periodsOn * horizon.hours())
        + " h, "
        + ReportWording.count(starts, "start")
        + ", rated "
        + ReportWording.quantity(unit.maxKw())
        + " kW";
  }
}
