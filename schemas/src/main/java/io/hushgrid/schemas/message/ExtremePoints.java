package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Asks for the greedy extreme point of each ordering: T entries each.
 *
 * @param orderings Orderings of the T+1 coordinates, end to end, as little-endian 16-bit numbers.
 *     Coordinate T holds minus the total.
 */
public record ExtremePoints(Bytes orderings) implements Question {
  @Override
  public Stage stage() {
    return Stage.SEARCH;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.extremePoints(this);
  }
}
