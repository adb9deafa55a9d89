package io.hushgrid.schemas;

/** A record names a schema that this release does not have, so a later one may have written it. */
public final class UnknownSchemaException extends MalformedException {
  private static final long serialVersionUID = 1L;

  /** Says which schema. */
  public UnknownSchemaException(String message) {
    super(message);
  }
}
