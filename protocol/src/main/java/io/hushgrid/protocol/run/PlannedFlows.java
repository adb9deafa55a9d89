package io.hushgrid.protocol.run;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plan's flows against their import limits. Nodes are numbered as in the grid, and 0 is the root.
 * An island's flow is what its generators must give, and its limit what the running ones can.
 *
 * @param grid The grid, as it was announced.
 * @param plan The plan.
 */
public record PlannedFlows(Grid grid, Plan plan) {
  /** The power into a node in a period. */
  public double flowKw(int node, int t) {
    if (node > 0) {
      return plan.nodes().get(node - 1).flowKw()[t];
    }
    return grid.connection() == null
        ? plan.generators().stream().mapToDouble(unit -> unit.kw()[t]).sum() - plan.spillKw()[t]
        : plan.importKw()[t] - plan.exportKw()[t];
  }

  /** The most that should flow into it, even where more has a price. */
  public double limitKw(int node, int t) {
    if (node > 0) {
      return grid.network().get(node - 1).importLimitKw()[t];
    }
    Connection link = grid.connection();
    return link != null
        ? link.importLimitKw()[t]
        : IntStream.range(0, grid.generators().size())
            .filter(unit -> plan.generators().get(unit).on()[t])
            .mapToDouble(unit -> grid.generators().get(unit).maxKw())
            .sum();
  }

  /**
   * What one household at a node may draw on top of the plan in each period. Each limit above it
   * shares what the plan leaves among all the households below that limit.
   *
   * @param agentsByNode the households in the plan's cohorts, at the root and then at each node
   */
  public double[] headroomKw(int node, List<Integer> agentsByNode) {
    long[] below = new long[agentsByNode.size()];
    for (int own = 0; own < below.length; own++) {
      for (int above : chainOf(own)) {
        below[above] += agentsByNode.get(own);
      }
    }
    int[] limits = chainOf(node);
    double[] kw = new double[grid.horizon().periods()];
    Arrays.setAll(
        kw,
        t ->
            IntStream.of(limits)
                .mapToDouble(
                    at ->
                        (Math.min(limitKw(at, t), firmKw(at, t)) - flowKw(at, t))
                            / (double) Math.max(1, below[at]))
                .min()
                .orElseThrow());
    return Arrays.stream(kw).map(each -> each > 0 ? each : 0).toArray();
  }

  private double firmKw(int node, int t) {
    return grid.commitments().stream()
        .filter(
            promised ->
                promised.firm() && promised.node() == node && promised.abovePricePerKwh()[t] > 0)
        .mapToDouble(promised -> promised.kw()[t])
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** It ends even if a dishonest operator's network is no tree. */
  private int[] chainOf(int node) {
    return grid.nodesFrom(node).limit(grid.network().size() + 1L).toArray();
  }
}
