package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Asks for the schedule that follows from a settlement: T entries.
 *
 * @param settlement The digest of the settlement record.
 */
public record Confirmation(Bytes settlement) implements Question {
  @Override
  public <R> R match(Cases<R> cases) {
    return cases.confirmation(this);
  }
}
