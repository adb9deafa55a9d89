package io.hushgrid.operator.report;

import static io.hushgrid.result.ReportWording.amount;
import static io.hushgrid.result.ReportWording.percent;
import static io.hushgrid.result.ReportWording.quantity;

import io.hushgrid.result.Figures;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodePlan;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The part of the report that shows the network's nodes, worst first. */
final class NetworkSection {
  private static final int CHARTS = 3;

  private record Loaded(NetworkNode node, NodePlan plan) {
    /** The flow as a fraction of the limit in its direction. */
    double loading(int t) {
      double kw = plan.flowKw()[t];
      return Math.abs(kw) < 1e-6
          ? 0
          : kw / (kw > 0 ? node.importLimitKw()[t] : -node.exportLimitKw()[t]);
    }

    double peakLoading() {
      double peak =
          IntStream.range(0, plan.flowKw().length).mapToDouble(this::loading).max().orElse(0);
      return Math.rint(1e3 * peak) / 1e3;
    }

    double highestPrice() {
      return DoubleStream.of(plan.congestionPricePerKwh()).map(Math::abs).max().orElse(0);
    }
  }

  private NetworkSection() {}

  static String of(Figures figures) {
    List<NetworkNode> nodes = figures.grid().network();
    if (nodes.isEmpty()) {
      return "";
    }
    Horizon horizon = figures.grid().horizon();
    List<Loaded> worstFirst =
        IntStream.range(0, nodes.size())
            .mapToObj(i -> new Loaded(nodes.get(i), figures.plan().nodes().get(i)))
            .sorted(
                Comparator.comparingDouble(Loaded::peakLoading)
                    .thenComparingDouble(Loaded::highestPrice)
                    .reversed())
            .toList();
    return Html.section(
        "The network",
        "The nodes, worst first. The price of congestion is how much more a kWh is worth at a node than above it.",
        Html.table(
                List.of(
                    "Node",
                    "Peak loading",
                    "At its limit, h",
                    "Most in, kW",
                    "Most out, kW",
                    "Highest price of congestion"),
                worstFirst.stream().map(node -> row(node, horizon)).toList())
            + worstFirst.stream()
                .limit(CHARTS)
                .map(node -> chart(node, horizon))
                .collect(Collectors.joining()));
  }

  private static List<String> row(Loaded loaded, Horizon horizon) {
    DoubleSummaryStatistics flowKw = DoubleStream.of(loaded.plan.flowKw()).summaryStatistics();
    double tightHours =
        horizon.hours()
            * IntStream.range(0, horizon.periods()).filter(t -> loaded.loading(t) >= 0.999).count();
    return List.of(
        loaded.node.id(),
        Double.isFinite(loaded.peakLoading()) ? percent(loaded.peakLoading()) : "over a limit of 0",
        quantity(tightHours),
        quantity(Math.max(0, flowKw.getMax())),
        quantity(Math.max(0, -flowKw.getMin())),
        amount(loaded.highestPrice()));
  }

  private static String chart(Loaded loaded, Horizon horizon) {
    String id = loaded.node.id();
    Chart chart = Chart.over(horizon, "The flow into " + id, "kW into " + id, 190);
    chart.band("Flow", Chart.BLUE, new double[horizon.periods()], loaded.plan.flowKw());
    chart.line("Import limit", Chart.RED, loaded.node.importLimitKw(), true);
    if (DoubleStream.of(loaded.plan.flowKw()).anyMatch(kw -> kw < 0)) {
      double[] limitKw = DoubleStream.of(loaded.node.exportLimitKw()).map(kw -> -kw).toArray();
      chart.line("Export limit", Chart.PURPLE, limitKw, true);
    }
    return chart.markup(true);
  }
}
