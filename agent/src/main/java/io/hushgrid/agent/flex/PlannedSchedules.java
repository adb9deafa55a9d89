package io.hushgrid.agent.flex;

import java.util.List;

/**
 * An agent's part of a settlement.
 *
 * @param schedules Each device's.
 * @param shortfalls The targets that they miss.
 * @param followable Whether every device can follow its schedule, within the fuse.
 */
public record PlannedSchedules(
    List<DeviceSchedule> schedules, List<Shortfall> shortfalls, boolean followable) {}
