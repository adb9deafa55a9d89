package io.hushgrid.series;

/** The most that any input may hold. Each is checked as the input is read, before it costs much. */
public final class InputLimits {
  /** Bytes in a file, packed or unpacked. */
  public static final long MAX_FILE_BYTES = 512L << 20;

  /** Bytes in a pipe, a zip archive or a workbook, which are held in memory. */
  public static final int MAX_HELD_BYTES = 64 << 20;

  /** Bytes in all the parts of a workbook, unpacked. */
  public static final long MAX_WORKBOOK_BYTES = 256L << 20;

  /** Bytes in a part of a workbook that is no sheet, such as its texts, unpacked. */
  public static final long MAX_WORKBOOK_PART_BYTES = 32L << 20;

  /** Files in a zip archive, or parts of a workbook. */
  public static final int MAX_MEMBERS = 1000;

  /** Columns of a table. */
  public static final int MAX_COLUMNS = 5000;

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

  /** Refuses a size above its limit. */
  static void requireSize(String name, long bytes, long limit) {
    if (bytes > limit) {
      throw BadInputException.in(
          name,
          "larger than the limit of " + (limit >> 20) + " MiB; cut it to what the horizon needs");
    }
  }
}
