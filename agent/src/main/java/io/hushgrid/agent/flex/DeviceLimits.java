package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;

/** One device's limits over a horizon, not yet rounded. */
public sealed interface DeviceLimits permits BoxLimits, StoreLimits, PolyhedronLimits {
  /** Its least power in each period. */
  double[] minKw();

  /** Its most. */
  double[] maxKw();

  /** Its set in a cohort's unit. The limits must be within reach. */
  DeviceSet rounded(FixedPoint unit);
}
