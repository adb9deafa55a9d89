package io.hushgrid.agent.service;

import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.RecordCodec;
import org.jspecify.annotations.Nullable;

/** A record of a host's own refusals topic. Its schema describes each field. */
record HouseholdRefusal(
    int partition, long offset, @Nullable String agent, String problem, String topic) {
  static final RecordCodec<HouseholdRefusal> CODEC =
      new RecordCodec<>(
          KnownSchema.load(HouseholdRefusal.class, "household-refusals.v1.avsc"),
          HouseholdRefusal.class);
}
