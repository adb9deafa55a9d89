package io.hushgrid.operator.rolling;

import io.hushgrid.protocol.run.PlannedTotal;
import io.hushgrid.schemas.message.Horizon;

/**
 * What one node draws by one plan.
 *
 * @param node Its id, which outlasts a change of the network; empty for the root.
 * @param horizon The plan's periods.
 * @param kw The plan's total there, and what the absent went on drawing.
 */
public record NodeTotal(String node, Horizon horizon, double[] kw) {
  PlannedTotal planned() {
    return new PlannedTotal(horizon.start(), horizon.step(), kw);
  }
}
