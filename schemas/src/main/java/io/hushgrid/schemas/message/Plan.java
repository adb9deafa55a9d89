package io.hushgrid.schemas.message;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The fleet's total and the supply that serves it, with one value per period.
 *
 * @param cost The whole cost.
 * @param aggregateKw The cohort's total power.
 * @param importKw Power bought.
 * @param exportKw Power sold.
 * @param spillKw PV and generation that goes unused.
 * @param generators The generators, in the grid's order.
 * @param deviceCost The part of the cost that is the devices' own: wear, end values and priced
 *     shortfalls.
 * @param shortfallKwh The energy that cars go without, at its price.
 * @param overloadKwh The energy beyond priced limits, at the connection and all nodes.
 * @param nodes The network's nodes, in the grid's order. A settlement leaves them out.
 */
public record Plan(
    double cost,
    double[] aggregateKw,
    double[] importKw,
    double[] exportKw,
    double[] spillKw,
    List<GeneratorPlan> generators,
    double deviceCost,
    double shortfallKwh,
    double overloadKwh,
    List<NodePlan> nodes) {
  /** A plan with no network and no priced limits. */
  public Plan(
      double cost,
      double[] aggregateKw,
      double[] importKw,
      double[] exportKw,
      double[] spillKw,
      List<GeneratorPlan> generators) {
    this(cost, aggregateKw, importKw, exportKw, spillKw, generators, 0, 0, 0, List.of());
  }

  /** The same plan with other nodes and another shortfall. */
  public Plan with(List<NodePlan> otherNodes, double otherShortfallKwh) {
    return new Plan(
        cost,
        aggregateKw,
        importKw,
        exportKw,
        spillKw,
        generators,
        deviceCost,
        otherShortfallKwh,
        overloadKwh,
        otherNodes);
  }

  /** The total of the agents at one node, where 0 is the root. */
  public double[] aggregateKwAt(int node) {
    if (node > 0) {
      return nodes.get(node - 1).aggregateKw();
    }
    double[] own = aggregateKw.clone();
    nodes.forEach(below -> Arrays.setAll(own, t -> own[t] - below.aggregateKw()[t]));
    return own;
  }

  /** The power into a node in each period. At 0 it is the import less the export. */
  public double[] flowKwAt(int node) {
    return node > 0
        ? nodes.get(node - 1).flowKw()
        : IntStream.range(0, importKw.length).mapToDouble(t -> importKw[t] - exportKw[t]).toArray();
  }
}
