package io.hushgrid.operator.telemetry;

import io.hushgrid.series.Quantity;

/**
 * A checked record in our own units. Times are in seconds since 1970.
 *
 * @param second When it begins to hold.
 * @param seconds How long it holds; 0 if it does not say.
 * @param issuedMs When it was made, in milliseconds.
 * @param quantity What it measures.
 * @param value In kW, kWh or currency per kWh.
 */
record Sample(long second, int seconds, long issuedMs, Quantity quantity, double value) {
  Sample lasting(long length) {
    return new Sample(second, (int) length, issuedMs, quantity, value);
  }
}
