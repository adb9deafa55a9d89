package io.hushgrid.agent.host;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Where agents' devices come from. */
@FunctionalInterface
public interface DeviceSource {
  /** For how long what was drawn and what was planned are kept, so that they can be metered. */
  Duration METERED_FOR = Duration.ofHours(3);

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

  /** Its devices for a run, which may depend on more than the horizon. */
  default List<Device> devicesFor(String agentId, RunConditions run) {
    return devicesOf(agentId, run.horizon());
  }

  /** The pool that answers for an agent, if one does. */
  default Optional<String> poolOf(String agentId) {
    return Optional.empty();
  }

  /**
   * An agent's mean power in a past period.
   *
   * @param readKw By its readings.
   * @param plannedKw By the schedules that it had adopted.
   */
  record Drawn(double readKw, double plannedKw, boolean reports) {
    /** That of an agent whose devices send readings. */
    public Drawn(double readKw, double plannedKw) {
      this(readKw, plannedKw, true);
    }
  }

  /** What an agent drew in a period; empty unless its readings tell all of that. */
  default Optional<Drawn> drawnBy(String agentId, Horizon period) {
    return Optional.empty();
  }
}
