package io.hushgrid.series.table;

/** What separates the whole part of a number from its fraction. */
public enum DecimalMark {
  POINT,
  COMMA
}
