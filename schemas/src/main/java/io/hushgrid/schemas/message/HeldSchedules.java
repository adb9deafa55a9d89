package io.hushgrid.schemas.message;

/**
 * Each device keeps the schedule that it holds.
 *
 * @param round The round of the last candidates.
 */
public record HeldSchedules(int round) implements Disaggregation {
  @Override
  public boolean isPriced() {
    return true;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.heldSchedules(this);
  }
}
