package io.hushgrid.agent.host;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Refusal;
import java.util.List;
import java.util.Map;

/** What a host tells the agents' owners. Calls come on the thread that drives the host. */
@FunctionalInterface
public interface Listener {
  /**
   * A plan that these agents confirmed has been adopted. A crash straight after this call brings
   * the same call again.
   *
   * @param planned each agent's devices as they were frozen for the run
   */
  void adopted(
      String runId,
      Horizon horizon,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned);

  /** The same again, with the run's conditions, for keeping accounts. */
  default void billed(
      RunConditions run, List<AgentSchedule> schedules, Map<String, List<Device>> planned) {}

  /** These agents have refused a run. A restart during the run brings the same call again. */
  default void refused(String runId, List<String> agentIds, Refusal refusal) {}

  /** A run that these agents knew as open has ended or expired with no plan for them. */
  default void endedWithoutPlan(String runId, List<String> agentIds) {}

  /** A trial has ended, which changes no schedule. */
  default void tried(String runId, List<String> agentIds) {}

  /**
   * An agent's devices could not be read or used, so it takes part with its last schedule as a
   * fixed load, and gets no plan.
   */
  default void devicesUnusable(String runId, String agentId, RuntimeException cause) {}

  /** A pool has frozen its households for a run, with the power that counts against its ceiling. */
  default void poolEnrolled(String runId, String pool, int households, double peakKw) {}

  /** A pool has refused a run. Its households, if it has any, hear of that too. */
  default void poolRefused(String runId, String pool, Refusal refusal) {}

  /**
   * A run that a pool knew as open has ended or expired, perhaps with a plan that it has adopted.
   */
  default void poolEnded(String runId, String pool, boolean trial, boolean adopted) {}

  /**
   * A run has adopted a plan, which leaves each member this much room on top of it. This comes
   * before {@link #adopted}, and {@link #keptSchedules} after.
   *
   * @param kw each period's, by the member's name; empty for one that has no part in the plan
   */
  default void headroom(Horizon horizon, Map<String, double[]> kw) {}

  /** These agents, who may be none, have no schedule in that plan. */
  default void keptSchedules(Horizon horizon, List<String> agentIds) {}

  /** Some members give no answer in a metering run, which changes nothing for their agents. */
  default void refusedMetering(String runId, int members, Refusal refusal) {}
}
