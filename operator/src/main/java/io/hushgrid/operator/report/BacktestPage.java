package io.hushgrid.operator.report;

import static io.hushgrid.result.ReportWording.amount;
import static io.hushgrid.result.ReportWording.count;
import static io.hushgrid.result.ReportWording.percent;
import static io.hushgrid.result.ReportWording.quantity;

import io.hushgrid.result.BacktestResult;
import io.hushgrid.result.ReportWording;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A back-test as the page {@code report.html}. It has no script and loads nothing. */
public final class BacktestPage {
  /**
   * A chart has no more steps than this, so a long span shows the highest value of several periods.
   */
  private static final int MOST_STEPS = 800;

  private static final double NEGLIGIBLE_KWH = 1e-3;

  private final BacktestResult result;
  private final Grid grid;
  private final Horizon span;

  private BacktestPage(BacktestResult result) {
    this.result = result;
    grid = result.grid();
    span = grid.horizon();
  }

  /** The whole page. */
  public static String of(BacktestResult result) {
    return new BacktestPage(result).page();
  }

  /** The figures side by side: a header, and then one row for each way of running the fleet. */
  public static List<List<String>> comparison(BacktestResult result) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("", "Cost", "Peak, kW", "Overload, kWh", "To cars, kWh"));
    rows.add(row("No planning", result.unplanned()));
    rows.add(row("Hushgrid", result.planned()));
    BacktestResult.Standing best = result.hindsight();
    if (best != null) {
      rows.add(row(best.isBound() ? "Hindsight, at best" : "Hindsight", best));
    }
    return rows;
  }

  private static List<String> row(String name, BacktestResult.Standing own) {
    return List.of(
        name,
        amount(own.cost()),
        quantity(own.peakKw()),
        quantity(own.overloadKwh()),
        quantity(own.deliveredKwh()));
  }

  /** What a reader of those figures must know. */
  public static List<String> cautions(BacktestResult result) {
    List<String> notes = new ArrayList<>();
    if (result.owed().matters()) {
      notes.add(
          "Households are owed %s. After paying that, the utility keeps %s from planning."
              .formatted(
                  ReportWording.amount(result.owed().compensation()),
                  ReportWording.amount(result.kept())));
    }
    if (result.failedRuns() > 0) {
      notes.add(
          count(result.failedRuns(), "run")
              + " ended with no plan, and left the last in force. "
              + String.join(". ", result.failures())
              + ".");
    }
    if (result.drawn().overloadKwh() > NEGLIGIBLE_KWH) {
      notes.add("Limits were passed by " + quantity(result.drawn().overloadKwh()) + " kWh in all.");
    }
    if (result.drawn().shortfallKwh() > NEGLIGIBLE_KWH) {
      notes.add(
          "Cars went without "
              + quantity(result.drawn().shortfallKwh())
              + " kWh that their chargers could have given.");
    }
    if (result.noPlan().overloadKwh() > NEGLIGIBLE_KWH) {
      notes.add(
          "With no planning the fleet passes limits. That costs only what the grid file says, so its cost is no fair match for one that keeps them.");
    }
    if (result.hindsight() == null) {
      notes.add(
          "There is no hindsight: the span is too large for one model, has no plan, or pays a peak in several months.");
    }
    return notes;
  }

  private String page() {
    String title = "A back-test of " + count(result.agents(), "agent");
    BacktestResult.Standing planned = result.planned();
    BacktestResult.Standing without = result.unplanned();
    List<List<String>> table = comparison(result);
    return Html.head(title)
        + "<header><p class=\"brand\">Hushgrid</p>"
        + Html.text("h1", title)
        + Html.text(
            "p",
            span.format(span.start())
                + " to "
                + span.format(span.end())
                + ", in "
                + count(result.runs(), "run"))
        + "</header>\n<dl>"
        + Html.figure(
            "Cost",
            ReportWording.cost(planned.cost(), grid),
            amount(without.cost()) + " with no planning")
        + Html.figure(
            "Peak",
            quantity(planned.peakKw()) + " kW",
            quantity(without.peakKw()) + " kW with no planning")
        + Html.figure(
            "Overload",
            quantity(planned.overloadKwh()) + " kWh",
            quantity(without.overloadKwh()) + " kWh with no planning")
        + (result.requestedKwh() > 0
            ? Html.figure(
                "Delivered",
                percent(planned.deliveredKwh() / result.requestedKwh()),
                "of the " + quantity(result.requestedKwh()) + " kWh that cars asked for")
            : "")
        + "</dl>\n"
        + Html.each("aside", cautions(result))
        + Html.section(
            "Side by side",
            "Hushgrid learns of each car as it arrives. Hindsight knows the whole span from the start, and every device obeys it.",
            Html.table(table.get(0), table.subList(1, table.size())))
        + overTime()
        + byDuration()
        + "</main></body></html>\n";
  }

  private String overTime() {
    int each = (span.periods() + MOST_STEPS - 1) / MOST_STEPS;
    Horizon coarse =
        new Horizon(
            span.start(),
            span.step().multipliedBy(each),
            (span.periods() + each - 1) / each,
            span.zone());
    UnaryOperator<double[]> highest =
        kw ->
            IntStream.range(0, coarse.periods())
                .mapToDouble(
                    i ->
                        Arrays.stream(kw, i * each, Math.min(kw.length, (i + 1) * each))
                            .max()
                            .orElseThrow())
                .toArray();
    Chart supply = compared(Chart.over(coarse, "The power supplied over time", "kW", 300), highest);
    Connection link = grid.connection();
    if (link != null) {
      double visibleKw = 3 * result.unplanned().peakKw();
      supply.line(
          "Import limit",
          Chart.RED,
          Arrays.stream(highest.apply(link.importLimitKw()))
              .map(kw -> kw <= visibleKw ? kw : Double.NaN)
              .toArray(),
          true);
    }
    return Html.section(
        "The power supplied",
        each == 1 ? "In each period." : "The highest in every " + count(each, "period") + ".",
        supply.markup(true));
  }

  private String byDuration() {
    int steps = Math.min(span.periods(), MOST_STEPS);
    double hours = span.periods() * span.hours();
    Chart chart =
        new Chart(
            "The power supplied, from the highest to the lowest",
            "kW, by hours",
            260,
            Axis.covering(0, hours),
            IntStream.rangeClosed(0, steps).mapToDouble(i -> hours * i / steps).toArray());
    compared(
        chart,
        kw -> {
          double[] sorted = Arrays.stream(kw).sorted().toArray();
          return IntStream.range(0, steps)
              .mapToDouble(i -> sorted[kw.length - 1 - i * kw.length / steps])
              .toArray();
        });
    return Html.section(
        "For how long",
        "The same values from the highest to the lowest, which shows for how many hours each power was reached.",
        chart.markup(true));
  }

  private Chart compared(Chart chart, UnaryOperator<double[]> shown) {
    double[] kw = shown.apply(result.suppliedKw(result.drawn()));
    chart.band("Hushgrid", Chart.TEAL, new double[kw.length], kw);
    chart.line("No planning", Chart.INK, shown.apply(result.suppliedKw(result.noPlan())), true);
    return chart;
  }
}
