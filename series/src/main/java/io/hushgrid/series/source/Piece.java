package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A value that holds for a stretch of time.
 *
 * @param start When it begins, in epoch milliseconds.
 * @param end When it ends; equal to the start while that is not known.
 * @param value The value; NaN where the source has none.
 * @param line Where it stands in its file.
 */
record Piece(long start, long end, double value, long line) {
  static List<Piece> byStart(Stream<Piece> pieces) {
    return pieces.sorted(Comparator.comparingLong(Piece::start)).toList();
  }

  /** What lies from each piece's start to the next one's. */
  static Stream<Piece> steps(List<Piece> pieces) {
    return IntStream.range(1, pieces.size()).mapToObj(i -> pieces.get(i - 1).riseTo(pieces.get(i)));
  }

  /** The change of value from this piece's start to a later one's. */
  Piece riseTo(Piece later) {
    return new Piece(start, later.start, later.value - value, later.line);
  }

  boolean hasValue() {
    return !Double.isNaN(value);
  }

  boolean overlaps(Horizon horizon) {
    return end > horizon.start().toEpochMilli() && start < horizon.end().toEpochMilli();
  }

  long millis() {
    return end - start;
  }

  double hours() {
    return millis() / 3_600_000.0;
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
