package io.hushgrid.series;

/** The most that any input may hold. Each is checked as the input is read, before it costs much. */
public final class InputLimits {
  /** Bytes in a file. */
  public static final long MAX_FILE_BYTES = 512L << 20;

  /** Bytes in a document that arrives in a request. */
  public static final int MAX_POSTED_BYTES = 8 << 20;

  /** Agents in a fleet file. */
  public static final int MAX_AGENTS = 1_000_000;

  /** Devices of one agent. */
  public static final int MAX_DEVICES = 10_000;

  /** Characters in an id or a name. */
  public static final int MAX_ID_LENGTH = 256;

  /** Characters in one value of a document, or one line of a table. */
  public static final int MAX_TEXT_LENGTH = 1 << 20;

  /** Levels of lists and objects. */
  public static final int MAX_NESTING = 32;

  /** Values held at once: those of a grid file, or of one agent. */
  public static final int MAX_VALUES = 2_000_000;

  /** Values that the YAML aliases of one document may repeat, in all. */
  public static final long MAX_ALIASED_VALUES = 100_000_000;

  /** Rows of a table, or points of a market document. */
  public static final int MAX_ROWS = 5_000_000;

  /** The size of any number. */
  public static final double MAX_MAGNITUDE = 1e12;

  private InputLimits() {}
}
