package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.util.ArrayList;
import java.util.List;

/**
 * A record of the nodes topic, signed by the operator: the network under an adopted plan.
 *
 * @param runId The run that this record belongs to.
 * @param outcome The digest of the record that ended the run and adopted the plan.
 * @param horizon The periods of the plan.
 * @param nodes The nodes, in the grid's order.
 */
public record AdoptedFlows(String runId, Bytes outcome, Horizon horizon, List<NodeFlow> nodes)
    implements Message {
  /** The record for a plan of a grid. */
  public static AdoptedFlows of(String runId, Bytes outcome, Grid grid, Plan plan) {
    List<NodeFlow> flows = new ArrayList<>();
    for (NetworkNode node : grid.network()) {
      NodePlan planned = plan.nodes().get(flows.size());
      flows.add(
          new NodeFlow(
              node.id(),
              node.parent() == 0 ? "" : grid.network().get(node.parent() - 1).id(),
              planned.flowKw(),
              node.importLimitKw(),
              node.exportLimitKw(),
              planned.congestionPricePerKwh()));
    }
    return new AdoptedFlows(runId, outcome, grid.horizon(), flows);
  }
}
