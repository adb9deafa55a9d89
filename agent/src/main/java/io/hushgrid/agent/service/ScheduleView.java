package io.hushgrid.agent.service;

import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.StandingSchedule;
import io.hushgrid.schemas.message.Horizon;
import java.util.Arrays;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What an agent does now, as the API shows it. */
@Schema(name = "Schedule")
public record ScheduleView(
    String agent,
    @Schema(
            enumeration = {"adopted", "earliest"},
            description = "Whether a plan is in force, or the devices draw as early as they can.")
        String basis,
    @Schema(description = "The run that adopted it.", nullable = true) @Nullable String runId,
    Periods horizon,
    @Schema(description = "The mean power of all devices in each period.") double[] kw,
    List<DeviceSchedule> devices,
    @Schema(description = "Targets that are out of reach, whatever the plan.")
        List<Shortfall> shortfalls,
    @Schema(
            description = "The earlier schedule that is in force until this one's horizon begins.",
            nullable = true)
        @Nullable ScheduleView meanwhile) {

  /** A horizon, written as in a grid file. */
  public record Periods(String start, String step, int periods, String zone) {}

  static ScheduleView of(StandingSchedule standing, @Nullable StandingSchedule meanwhile) {
    Horizon horizon = standing.horizon();
    AgentSchedule schedule = standing.schedule();
    double[] kw = new double[horizon.periods()];
    Arrays.setAll(kw, t -> schedule.devices().stream().mapToDouble(device -> device.kw()[t]).sum());
    return new ScheduleView(
        schedule.agentId(),
        standing.runId() == null ? "earliest" : "adopted",
        standing.runId(),
        new Periods(
            horizon.format(horizon.start()),
            horizon.step().toString(),
            horizon.periods(),
            horizon.zone().getId()),
        kw,
        schedule.devices(),
        schedule.shortfalls(),
        meanwhile == null ? null : of(meanwhile, null));
  }
}
