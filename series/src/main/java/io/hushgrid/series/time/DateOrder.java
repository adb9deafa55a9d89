package io.hushgrid.series.time;

/** Which of the first two numbers of a date such as 01/02/2024 is the day. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST
}
