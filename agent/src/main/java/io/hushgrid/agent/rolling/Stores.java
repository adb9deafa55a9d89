package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** All that a host keeps of its agents from run to run. One thread at a time may use it. */
record Stores(
    DeviceSource stated,
    StoredByAgent<?, Track> tracks,
    StoredByAgent<?, StandingSchedule> schedules,
    StoredByAgent<?, Meters> meters,
    Headrooms headrooms) {
  Timetable timetableOf(String agentId) {
    return new Timetable(schedules.of(agentId));
  }

  /** Empty if the agent has never had a reading. */
  Optional<Meters> metersOf(String agentId) {
    return meters.of(agentId).stream().findAny();
  }

  /** An agent's devices as they are now. */
  TrackedDevices home(String agentId, Horizon horizon, Instant now) {
    return TrackedDevices.atPresent(
        stated.devicesOf(agentId, horizon),
        tracks.of(agentId),
        headrooms.of(agentId),
        horizon,
        now);
  }

  /** Empty if they cannot be read. The host reports that at enrolment, and the tracks wait. */
  Optional<List<Device>> usable(String agentId, Horizon horizon) {
    try {
      return Optional.of(stated.devicesOf(agentId, horizon));
    } catch (RuntimeException unusable) {
      return Optional.empty();
    }
  }
}
