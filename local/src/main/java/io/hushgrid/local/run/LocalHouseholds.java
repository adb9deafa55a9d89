package io.hushgrid.local.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.Listener;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The agents' side of a local run. It keeps their schedules, and lets no agent drop out quietly.
 */
final class LocalHouseholds implements Listener, DeviceSource {
  private final Map<String, List<Device>> devices = new HashMap<>();
  private final Map<String, AgentSchedule> schedules = new ConcurrentHashMap<>();
  private final List<String> ids;
  private final Map<String, List<String>> pools;
  private volatile long heardEndAt;

  LocalHouseholds(List<Household> households, Map<String, List<String>> pools) {
    this.pools = pools;
    households.forEach(household -> devices.put(household.id(), household.devices()));
    ids = households.stream().map(Household::id).toList();
  }

  List<String> ids() {
    return ids;
  }

  List<AgentSchedule> schedules() {
    return ids.stream()
        .filter(schedules::containsKey)
        .map(id -> requireNonNull(schedules.get(id)))
        .toList();
  }

  @Override
  public List<String> agentsOf(String pool) {
    return requireNonNull(pools.get(pool));
  }

  @Override
  public List<Device> devicesOf(String agentId, Horizon horizon) {
    return requireNonNull(devices.get(agentId));
  }

  @Override
  public void adopted(
      String runId,
      Horizon horizon,
      List<AgentSchedule> adopted,
      Map<String, List<Device>> planned) {
    adopted.forEach(schedule -> schedules.put(schedule.agentId(), schedule));
    heardEndAt = System.nanoTime();
  }

  @Override
  public void tried(String runId, List<String> agentIds) {
    heardEndAt = System.nanoTime();
  }

  @Override
  public void endedWithoutPlan(String runId, List<String> agentIds) {
    heardEndAt = System.nanoTime();
  }

  long heardEndAt() {
    return heardEndAt;
  }

  @Override
  public void refused(String runId, List<String> agentIds, Refusal refusal) {
    throw new RunFailure("agents refused round " + refusal.round() + " as " + refusal.reason());
  }

  @Override
  public void devicesUnusable(String runId, String agentId, RuntimeException cause) {
    throw new RunFailure("the devices of agent " + agentId + " cannot be planned", cause);
  }
}
