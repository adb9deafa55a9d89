package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import java.util.Arrays;

/**
 * Power limits and a range of total energy, within reach. A total is kW summed over periods.
 *
 * @param minKw The least power in each period.
 * @param maxKw The most.
 * @param leastTotal The least total.
 * @param mostTotal The most.
 */
public record BoxLimits(double[] minKw, double[] maxKw, double leastTotal, double mostTotal)
    implements DeviceLimits {
  /** One schedule, and no other. */
  public static BoxLimits exactly(double[] kw) {
    double total = Arrays.stream(kw).sum();
    return new BoxLimits(kw, kw, total, total);
  }

  @Override
  public DeviceSet rounded(FixedPoint unit) {
    return new BoxSet(this, unit);
  }
}
