package io.hushgrid.auditor;

import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.StandingLoad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The grids that plans are checked against. The planner derives the same ones, and this does so
 * again on purpose: a reserve that the planner forgot would otherwise be missing here too.
 */
final class DerivedGrids {
  private DerivedGrids() {}

  /** The reserve that each node with an absent member calls for. */
  static List<NodeReserve> reserves(Grid grid, Absent absent, Map<Integer, SurveyedFleet> surveys) {
    List<NodeReserve> reserves = new ArrayList<>();
    absent
        .agents()
        .forEach(
            (node, agents) -> {
              NodeReserve own =
                  new NodeReserve(
                      node,
                      new double[grid.horizon().periods()],
                      new double[grid.horizon().periods()]);
              StandingLoad announced = absent.standing().get(node);
              SurveyedFleet present = surveys.get(node);
              for (int t = 0; t < own.reserveKw().length; t++) {
                int unplanned = agents;
                if (announced != null) {
                  own.standingKw()[t] =
                      announced.kw()[t] - (present == null ? 0 : present.standingKw()[t]);
                  unplanned = Math.min(agents, announced.unplannedAgents()[t]);
                }
                own.reserveKw()[t] =
                    Math.max(own.standingKw()[t], 0)
                        + grid.reserveKwPerAbsentAgent()[t] * unplanned;
              }
              reserves.add(own);
            });
    return reserves;
  }

  /**
   * The announced grid, with reserves as base load, and export limits less what the absent feed in.
   */
  static Grid withReserves(Grid grid, List<NodeReserve> reserves) {
    List<NetworkNode> nodes = new ArrayList<>();
    for (NetworkNode node : grid.network()) {
      int number = nodes.size() + 1;
      nodes.add(
          node.withLimits(
                  node.importLimitKw(),
                  exportLeft(grid, number, node.exportLimitKw(), reserves),
                  node.overloadPricePerKwh(),
                  node.exportOverloadPricePerKwh())
              .withBaseLoad(reserving(number, node.baseLoadKw(), reserves)));
    }
    Connection link = grid.connection();
    return grid.withLoads(
            reserving(0, grid.baseLoadKw(), reserves),
            grid.pvKw(),
            new double[grid.horizon().periods()],
            nodes)
        .withSupply(
            link == null
                ? null
                : link.withExportLimit(exportLeft(grid, 0, link.exportLimitKw(), reserves)),
            grid.generators());
  }

  private static double[] reserving(int node, double[] baseKw, List<NodeReserve> reserves) {
    return reserves.stream()
        .filter(reserve -> reserve.node() == node)
        .map(NodeReserve::reserveKw)
        .reduce(baseKw, SurveyedFleet::add);
  }

  private static double[] exportLeft(
      Grid grid, int node, double[] limitKw, List<NodeReserve> reserves) {
    List<NodeReserve> below =
        reserves.stream()
            .filter(
                reserve ->
                    node == 0
                        || IntStream.iterate(
                                reserve.node(),
                                at -> at != 0,
                                at -> grid.network().get(at - 1).parent())
                            .anyMatch(at -> at == node))
            .toList();
    return IntStream.range(0, limitKw.length)
        .mapToDouble(
            t ->
                Math.max(
                    0,
                    limitKw[t]
                        + below.stream()
                            .mapToDouble(reserve -> Math.min(0, reserve.standingKw()[t]))
                            .sum()))
        .toArray();
  }

  /**
   * The grid that a baseline is priced on if the true one cannot serve it. A limit that has a price
   * stays.
   */
  static Grid withUnlimitedImport(Grid grid) {
    double[] unlimitedKw = new double[grid.horizon().periods()];
    Arrays.fill(unlimitedKw, Double.POSITIVE_INFINITY);
    List<NetworkNode> nodes = new ArrayList<>();
    for (NetworkNode node : grid.network()) {
      Double price = node.overloadPricePerKwh();
      nodes.add(
          node.withLimits(
              price == null ? unlimitedKw : node.importLimitKw(), unlimitedKw, price, null));
    }
    Connection link = grid.connection();
    if (link != null && link.overloadPricePerKwh() == null) {
      link = link.withImportLimit(unlimitedKw, null);
    }
    return grid.withSupply(link, grid.generators())
        .withLoads(grid.baseLoadKw(), grid.pvKw(), grid.reserveKwPerAbsentAgent(), nodes);
  }

  /** The grid on which missing a step of an offer has a price. */
  static Grid holding(
      Grid grid, OfferAsked asked, double[] freeKw, double stepKw, double pricePerKwh) {
    double[] kw = new double[freeKw.length];
    double[] above = new double[kw.length];
    double[] below = new double[kw.length];
    for (int t = asked.first(); t < asked.first() + asked.periods(); t++) {
      kw[t] =
          Objects.requireNonNullElse(asked.baselineKw(), freeKw[t])
              + (asked.up() ? stepKw : -stepKw);
      (asked.up() ? below : above)[t] = pricePerKwh;
    }
    return grid.with(new FlowCommitment("", asked.node(), kw, above, below, false, 0));
  }
}
