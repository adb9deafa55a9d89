package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;

/**
 * Power bounds and a range of total energy, within reach. A total is kW summed over periods.
 *
 * @param minKw The least power in each period.
 * @param maxKw The most.
 * @param leastTotal The least total.
 * @param mostTotal The most.
 */
public record BoxLimits(double[] minKw, double[] maxKw, double leastTotal, double mostTotal)
    implements DeviceLimits {
  @Override
  public DeviceSet rounded(FixedPoint unit) {
    return new BoxSet(this, unit);
  }

  @Override
  public double sizeKw() {
    double size = 0;
    for (int t = 0; t < minKw.length; t++) {
      size += Math.max(Math.abs(minKw[t]), Math.abs(maxKw[t]));
    }
    return size;
  }
}
