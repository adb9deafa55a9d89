package io.hushgrid.schemas.message;

/**
 * Asks for bounds on the power summed over each unbroken stretch of periods: the most, then minus
 * the least.
 */
public record Windows() implements Question {
  @Override
  public Stage stage() {
    return Stage.SEARCH;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.windows(this);
  }
}
