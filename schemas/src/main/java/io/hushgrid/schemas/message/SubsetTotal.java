package io.hushgrid.schemas.message;

/**
 * Asks for the most that can be drawn in a set of periods, which is the exact value of its Hoffman
 * cut: one entry.
 *
 * @param periods The periods, ascending from 0.
 */
public record SubsetTotal(int[] periods) implements Question {
  @Override
  public Stage stage() {
    return Stage.SEARCH;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.subsetTotal(this);
  }
}
