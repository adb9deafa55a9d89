package io.hushgrid.agent.priced;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a fuse leaves for an agent's devices together, in each period. It is infinite where there is
 * no limit.
 *
 * @param leastKw Their least power, which is negative where they may feed in.
 * @param mostKw Their most.
 */
public record FuseRoom(double[] leastKw, double[] mostKw) {
  /** No fuse. */
  public static FuseRoom unlimited(int periods) {
    return new FuseRoom(
        DoubleStream.generate(() -> Double.NEGATIVE_INFINITY).limit(periods).toArray(),
        DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(periods).toArray());
  }

  /** Whether some schedules of these devices would pass it. */
  public boolean binds(List<DeviceModel> devices) {
    return IntStream.range(0, mostKw.length)
        .anyMatch(
            t ->
                devices.stream().mapToDouble(device -> device.maxKw()[t]).sum() > mostKw[t]
                    || devices.stream().mapToDouble(device -> device.minKw()[t]).sum()
                        < leastKw[t]);
  }
}
