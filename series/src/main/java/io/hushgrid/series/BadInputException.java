package io.hushgrid.series;

/** A refusal of a user's input. Its message is complete: the file, the place and the mend. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A refusal with this whole message. */
  public BadInputException(String message) {
    super(message);
  }

  /** A refusal that another failure led to. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A refusal of a file as a whole. */
  public static BadInputException in(String file, String problem) {
    return new BadInputException(file + ": " + problem);
  }

  /** A refusal of one line of a file. */
  public static BadInputException at(String file, long line, String problem) {
    return in(file + ", line " + line, problem);
  }
}
