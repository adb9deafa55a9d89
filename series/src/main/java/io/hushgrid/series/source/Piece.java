package io.hushgrid.series.source;

/**
 * A value that holds for a stretch of time.
 *
 * @param start When it begins, in epoch milliseconds.
 * @param end When it ends; equal to the start while that is not known.
 * @param value The value; NaN where the source has none.
 * @param line Where it stands in its file.
 */
record Piece(long start, long end, double value, long line) {
  double hours() {
    return (end - start) / 3_600_000.0;
  }

  /** The value for each hour. */
  double rate() {
    return value / hours();
  }

  Piece during(long from, long to) {
    return new Piece(from, to, value, line);
  }

  Piece withValue(double other) {
    return new Piece(start, end, other, line);
  }
}
