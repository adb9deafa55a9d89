package io.hushgrid.schemas;

/** Stored bytes in a version that this release does not have, as a later release may write them. */
public final class UnknownVersionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnknownVersionException(String format, int found, int latest) {
    super(
        "the format '"
            + format
            + "' has version "
            + found
            + " here, and this release reads up to version "
            + latest
            + "; use the release that wrote it, or a later one");
  }
}
