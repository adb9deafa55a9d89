package io.hushgrid.agent.host;

import io.hushgrid.agent.device.Device;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;

/** Where agents' devices come from. */
@FunctionalInterface
public interface DeviceSource {
  /**
   * An agent's devices for a horizon. It is called once a run, at enrolment, on the thread that
   * drives the host. If it throws, the agent enrols with {@link #standingKw} as a fixed load.
   */
  List<Device> devicesOf(String agentId, Horizon horizon);

  /** The ids of a pool's households, each once. It is called on the thread that drives the host. */
  default List<String> agentsOf(String pool) {
    return List.of();
  }

  /** What an agent goes on drawing in each period if it adopts no new plan, as far as is known. */
  default double[] standingKw(String agentId, Horizon horizon) {
    return new double[horizon.periods()];
  }
}
