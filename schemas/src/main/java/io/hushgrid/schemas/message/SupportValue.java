package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Asks for the support value along one direction, rounded up: one entry.
 *
 * @param direction T little-endian 32-bit integers in units of 2^-30, each within [-1, 1].
 */
public record SupportValue(Bytes direction) implements Question {
  @Override
  public Stage stage() {
    return Stage.SEARCH;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.supportValue(this);
  }
}
