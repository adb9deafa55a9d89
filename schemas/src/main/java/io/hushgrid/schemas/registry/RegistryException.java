package io.hushgrid.schemas.registry;

/**
 * The registry is down or refused us. This says nothing about any record, so a reader that meets it
 * must come back to the record, and never drop it.
 */
public final class RegistryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RegistryException(String message) {
    super(message);
  }
}
