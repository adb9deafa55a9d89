package io.hushgrid.agent.host;

import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import java.util.List;

/**
 * One agent's part of a plan.
 *
 * @param agentId The agent's name.
 * @param devices What each of its devices does.
 * @param shortfalls Its targets that are out of reach.
 */
public record AgentSchedule(
    String agentId, List<DeviceSchedule> devices, List<Shortfall> shortfalls) {}
