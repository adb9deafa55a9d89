package io.hushgrid.schemas.message;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record of the telemetry topic: one forecast or measurement of the grid. It is not signed.
 *
 * @param series The name by which a grid asks for it.
 * @param time When the value begins to hold.
 * @param value The value.
 * @param unit Its unit, such as kW, MW, kWh or EUR/MWh.
 * @param duration How long it holds; null to take that from the series' spacing.
 * @param issuedAt When it was made; null for the Kafka record's timestamp.
 */
public record TelemetryRecord(
    String series,
    Instant time,
    double value,
    String unit,
    @Nullable Duration duration,
    @Nullable Instant issuedAt) {}
