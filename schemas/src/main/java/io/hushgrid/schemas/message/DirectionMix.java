package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Each device mixes its own farthest points with these weights.
 *
 * @param directions Directions of T entries, end to end, as little-endian 32-bit integers in units
 *     of 2^-30, each within [-1, 1].
 * @param weights One positive weight each; they add up to exactly 2^40.
 */
public record DirectionMix(Bytes directions, long[] weights) implements Disaggregation {
  @Override
  public <R> R match(Cases<R> cases) {
    return cases.directionMix(this);
  }
}
