package io.hushgrid.schemas.message;

import java.util.List;

/**
 * Each device mixes its own smoothed schedules with these weights.
 *
 * @param points What each schedule answers to.
 * @param weights One positive weight each; they add up to exactly 2^40.
 */
public record PriceMix(List<PricePoint> points, long[] weights) implements Disaggregation {
  @Override
  public boolean isPriced() {
    return true;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.priceMix(this);
  }
}
