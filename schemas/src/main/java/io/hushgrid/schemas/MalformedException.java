package io.hushgrid.schemas;

/** Bytes that are not what their schema, or the wire format, says they must be. */
public class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Says what is wrong with the bytes. */
  public MalformedException(String message) {
    super(message);
  }

  /** Says what is wrong with the bytes, and what found it. */
  public MalformedException(String message, Throwable cause) {
    super(message, cause);
  }
}
