package io.hushgrid.agent.service;

import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.RecordCodec;
import java.time.Instant;

/** A record of a host's own readings topic. Its schema describes each field. */
record HouseholdReading(String agent, String device, Instant at, DeviceReading.Values values) {
  static final RecordCodec<HouseholdReading> CODEC =
      new RecordCodec<>(
          KnownSchema.load(HouseholdReading.class, "household-readings.v1.avsc"),
          HouseholdReading.class);

  DeviceReading reading() {
    return new DeviceReading(agent, device, at, values, false);
  }
}
