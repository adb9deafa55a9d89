package io.hushgrid.agent.flex;

import java.util.List;

/**
 * A target that a device cannot reach, whatever the plan. Only its own agent learns of it.
 *
 * @param device The device's id.
 * @param what The target, such as {@code energy} or {@code final level}.
 * @param kwh By how much it is missed.
 */
public record Shortfall(String device, String what, double kwh) {
  private static final double NEGLIGIBLE_KWH = 1e-7;

  /** Adds a shortfall to a list, unless it is too small to matter. */
  public static void note(List<Shortfall> shortfalls, String device, String what, double kwh) {
    if (kwh > NEGLIGIBLE_KWH) {
      shortfalls.add(new Shortfall(device, what, kwh));
    }
  }
}
