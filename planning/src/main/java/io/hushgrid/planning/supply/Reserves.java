package io.hushgrid.planning.supply;

import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.StandingLoad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** The room that a plan leaves for members who take no part in it, and go on drawing. */
public final class Reserves {
  private Reserves() {}

  /**
   * The reserve at each node that lacks a member. It is what the node's last plans hold beyond the
   * totals of those who are there, and an allowance for each absent household that has no plan.
   *
   * @param presentKw the totals that the members in the cohorts last confirmed, by node
   */
  public static List<NodeReserve> of(Grid grid, Absent absent, Map<Integer, double[]> presentKw) {
    int periods = grid.horizon().periods();
    List<NodeReserve> reserves = new ArrayList<>();
    absent
        .agents()
        .forEach(
            (node, agents) -> {
              StandingLoad all = absent.standing().get(node);
              double[] thereKw = presentKw.getOrDefault(node, new double[periods]);
              double[] standingKw =
                  Grids.series(periods, t -> all == null ? 0 : all.kw()[t] - thereKw[t]);
              IntUnaryOperator unplanned =
                  t -> all == null ? agents : Math.min(agents, all.unplannedAgents()[t]);
              reserves.add(
                  new NodeReserve(
                      node,
                      standingKw,
                      Grids.series(
                          periods,
                          t ->
                              Math.max(0, standingKw[t])
                                  + unplanned.applyAsInt(t) * grid.reserveKwPerAbsentAgent()[t])));
            });
    return reserves;
  }

  /**
   * The grid with each reserve in its node's base load. What the absent feed in is not counted on
   * to serve anyone, but it takes up the export limits above them.
   */
  public static Grid added(Grid grid, List<NodeReserve> reserves) {
    int periods = grid.horizon().periods();
    double[][] drawnKw = new double[grid.network().size() + 1][periods];
    double[][] givenKw = new double[drawnKw.length][periods];
    for (NodeReserve reserve : reserves) {
      drawnKw[reserve.node()] = reserve.reserveKw();
      for (int node : grid.nodesFrom(reserve.node()).toArray()) {
        double[] kw = givenKw[node];
        Arrays.setAll(kw, t -> kw[t] + Math.max(0, -reserve.standingKw()[t]));
      }
    }
    List<NetworkNode> nodes = new ArrayList<>();
    for (NetworkNode node : grid.network()) {
      int number = nodes.size() + 1;
      nodes.add(
          node.withBaseLoad(plus(node.baseLoadKw(), drawnKw[number]))
              .withLimits(
                  node.importLimitKw(),
                  less(node.exportLimitKw(), givenKw[number]),
                  node.overloadPricePerKwh(),
                  node.exportOverloadPricePerKwh()));
    }
    Connection link = grid.connection();
    return grid.withSupply(
            link == null ? null : link.withExportLimit(less(link.exportLimitKw(), givenKw[0])),
            grid.generators())
        .withLoads(plus(grid.baseLoadKw(), drawnKw[0]), grid.pvKw(), new double[periods], nodes);
  }

  private static double[] plus(double[] kw, double[] moreKw) {
    return Grids.series(kw.length, t -> kw[t] + moreKw[t]);
  }

  private static double[] less(double[] limitKw, double[] takenKw) {
    return Grids.series(limitKw.length, t -> Math.max(0, limitKw[t] - takenKw[t]));
  }
}
