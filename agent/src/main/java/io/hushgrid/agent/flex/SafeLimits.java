package io.hushgrid.agent.flex;

import java.util.List;

/**
 * Limits that the methods without prices can plan, and that lie within some devices' true ones.
 *
 * @param devices Each device's limits.
 * @param shortfalls The targets that they miss, and each device that they give less than it can do.
 */
public record SafeLimits(List<DeviceLimits> devices, List<Shortfall> shortfalls) {
  /** Those of several parts, in their order. */
  public static SafeLimits join(List<SafeLimits> parts) {
    return new SafeLimits(
        parts.stream().flatMap(part -> part.devices.stream()).toList(),
        parts.stream().flatMap(part -> part.shortfalls.stream()).toList());
  }

  /** The part that says that a device can do more than its safe limits allow. */
  public static SafeLimits narrowing(String device) {
    return new SafeLimits(List.of(), List.of(Shortfall.ofMethod(device)));
  }
}
