package io.hushgrid.agent.device;

import java.time.Instant;

/**
 * One charge. The energy is what the car still needs at its arrival or the horizon's start,
 * whichever is later.
 */
public record Ev(String id, Instant arrival, Instant departure, double energyKwh, double maxKw)
    implements Device {}
