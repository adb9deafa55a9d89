package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.List;

/** One agent's devices, under a name that never leaves the agents' side. */
public record Household(String id, List<Device> devices) {
  /**
   * Checks that it can answer every question.
   *
   * @throws UnusableDeviceException for numbers that make no sense, an empty or unbounded
   *     polyhedron, or an agent too large for the sum
   */
  public void check(Horizon horizon) {
    limits(horizon, new ArrayList<>());
  }

  /**
   * Its devices, rounded to a cohort's unit.
   *
   * @throws UnusableDeviceException where {@link #check} would
   */
  public Flexibility flexibility(Horizon horizon, FixedPoint unit) {
    List<Shortfall> shortfalls = new ArrayList<>();
    return new Flexibility(
        devices.stream().map(Device::id).toList(),
        limits(horizon, shortfalls),
        shortfalls,
        horizon.periods(),
        unit);
  }

  private List<DeviceLimits> limits(Horizon horizon, List<Shortfall> shortfalls) {
    List<DeviceLimits> all = new ArrayList<>();
    double sizeKw = 0;
    for (Device device : devices) {
      FieldRules rules = new FieldRules(device.id(), horizon);
      device.check(rules);
      DeviceLimits limits = device.limits(horizon, shortfalls);
      sizeKw += limits.sizeKw();
      rules.require(
          sizeKw < FixedPoint.MAX_AGENT_SIZE_KW,
          device.powerField(),
          () ->
              "one agent's greatest power, summed over its devices and the periods, must stay below "
                  + (long) FixedPoint.MAX_AGENT_SIZE_KW
                  + " kW; check the unit, or divide the devices among several agents");
      all.add(limits);
    }
    return all;
  }
}
