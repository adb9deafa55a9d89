package io.hushgrid.agent.host;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Refusal;
import java.util.List;

/** What a host tells the agents' owners. Calls come on the thread that drives the host. */
@FunctionalInterface
public interface Listener {
  /**
   * A plan that these agents confirmed has been adopted. A crash straight after this call brings
   * the same call again.
   */
  void adopted(String runId, Horizon horizon, List<AgentSchedule> schedules);

  /** These agents have refused a run. A restart during the run brings the same call again. */
  default void refused(String runId, List<String> agentIds, Refusal refusal) {}

  /** A run that these agents knew as open has ended or expired with no plan for them. */
  default void endedWithoutPlan(String runId, List<String> agentIds) {}

  /** An agent's devices could not be read or used, so it takes part with none. */
  default void devicesUnusable(String runId, String agentId, RuntimeException cause) {}
}
