package io.hushgrid.agent.service;

import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.rolling.Outlook;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.RecordCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A record of a host's own schedules topic. Its schema describes each field. */
record HouseholdSchedule(
    String agent, @Nullable String pool, List<SchedulePart> parts, @Nullable String problem) {
  static final RecordCodec<HouseholdSchedule> CODEC =
      new RecordCodec<>(
          KnownSchema.load(HouseholdSchedule.class, "household-schedules.v1.avsc"),
          HouseholdSchedule.class);

  record SchedulePart(
      @Nullable String runId,
      Instant start,
      Duration step,
      List<DeviceSchedule> devices,
      List<Shortfall> shortfalls) {}

  static HouseholdSchedule of(String agent, @Nullable String pool, Outlook outlook) {
    List<SchedulePart> parts =
        Stream.of(outlook.before(), List.of(outlook.latest()), outlook.after())
            .flatMap(List::stream)
            .map(
                one ->
                    new SchedulePart(
                        one.runId(),
                        one.horizon().start(),
                        one.horizon().step(),
                        one.schedule().devices(),
                        one.schedule().shortfalls()))
            .toList();
    return new HouseholdSchedule(agent, pool, parts, null);
  }
}
