package io.hushgrid.series.table;

import java.util.function.Predicate;

/** The rows of a file, or of a part of it, whatever its format. It guesses nothing. */
public interface RowSource {
  /** Hands over the rows that are not empty, from a line on, until the taker declines one. */
  void read(long firstLine, Predicate<Row> taker);
}
