package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Each device mixes its own extreme points with these weights.
 *
 * @param orderings Orderings of the T+1 coordinates, end to end, as little-endian 16-bit numbers.
 *     Coordinate T holds minus the total.
 * @param weights One positive weight each; they add up to exactly 2^40.
 */
public record OrderingMix(Bytes orderings, long[] weights) implements Disaggregation {
  @Override
  public <R> R match(Cases<R> cases) {
    return cases.orderingMix(this);
  }
}
