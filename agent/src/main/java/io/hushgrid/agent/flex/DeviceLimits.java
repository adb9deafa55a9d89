package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;

/** One device's limits over a horizon, brought within reach but not yet rounded. */
public sealed interface DeviceLimits permits BoxLimits, StoreLimits, PolyhedronLimits {
  /** Its greatest absolute power, summed over periods. */
  double sizeKw();

  /** Its set in a cohort's unit. */
  DeviceSet rounded(FixedPoint unit);
}
