package io.hushgrid.schemas.message;

/**
 * One stretch of a generator's cost curve. Segments fill in order from 0 kW.
 *
 * @param upToKw The output at which this segment ends.
 * @param costPerKwh The cost of energy made within this segment.
 */
public record Segment(double upToKw, double costPerKwh) {}
