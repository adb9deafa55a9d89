package io.hushgrid.series.table;

/**
 * Where a table comes from.
 *
 * @param file What refusals call its file.
 * @param part The sheet or the JSON list that it is; empty in delimited text.
 * @param format Its format, in words.
 * @param kind How its numbers are written.
 */
public record Origin(String file, String part, String format, Kind kind) {
  /** What a format tells of decimal marks. */
  public enum Kind {
    /** Text with commas between its cells, where a point is likely. */
    COMMA_SEPARATED,
    /** Other text, which tells nothing. */
    OTHER_TEXT,
    /** A format that has numbers of its own, which are given with a point. */
    TYPED
  }
}
