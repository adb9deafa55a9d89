package io.hushgrid.protocol.identity;

import java.nio.file.Path;

/** A key file that cannot be used. The message names the file and the mend, and holds no secret. */
public final class KeyFileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A refusal of one file or directory. */
  public KeyFileException(Path file, String problem) {
    super(file + ": " + problem);
  }
}
