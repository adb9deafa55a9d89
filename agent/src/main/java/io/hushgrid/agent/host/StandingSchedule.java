package io.hushgrid.agent.host;

import io.hushgrid.schemas.message.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * What an agent does until another plan is adopted.
 *
 * @param runId The run that adopted it; null if it is drawing as early as possible.
 * @param horizon Its periods.
 * @param schedule The schedule.
 */
public record StandingSchedule(@Nullable String runId, Horizon horizon, AgentSchedule schedule) {}
