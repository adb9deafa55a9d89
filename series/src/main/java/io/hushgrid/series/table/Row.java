package io.hushgrid.series.table;

import java.util.List;

/**
 * One row of a table, with its cells trimmed and the empty ones at its end dropped.
 *
 * @param line The line on which it starts.
 * @param cells Its cells.
 */
public record Row(long line, List<String> cells) {
  /** A cell, which is empty beyond the row's end. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }
}
