package io.hushgrid.agent.device;

/**
 * The levels that a tank or a battery starts at, keeps to and ends at or above, and the share that
 * it loses in an hour.
 */
public record Store(
    double capacityKwh, double initialKwh, double minKwh, double finalKwh, double lossPerHour) {}
