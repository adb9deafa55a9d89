package io.hushgrid.schemas.message;

/**
 * Each device keeps its iterate from alternating projections.
 *
 * @param round The round of the last projection.
 */
public record LastIterate(int round) implements Disaggregation {
  @Override
  public <R> R match(Cases<R> cases) {
    return cases.lastIterate(this);
  }
}
