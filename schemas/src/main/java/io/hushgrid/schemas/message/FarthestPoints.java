package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Asks for a point that is farthest along each direction: T entries each, then its support value,
 * rounded up.
 *
 * @param directions Directions of T entries, end to end, as little-endian 32-bit integers in units
 *     of 2^-30, each within [-1, 1].
 */
public record FarthestPoints(Bytes directions) implements Question {
  @Override
  public Stage stage() {
    return Stage.SEARCH;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.farthestPoints(this);
  }
}
