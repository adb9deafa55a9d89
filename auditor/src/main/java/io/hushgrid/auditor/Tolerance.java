package io.hushgrid.auditor;

/**
 * By how much two costs may differ.
 *
 * @param fraction A fraction of max(1, |cost|). No solver proves less than 1e-9 of it.
 */
record Tolerance(double fraction) {
  double at(double cost) {
    return Math.max(fraction, 1e-9) * Math.max(Math.abs(cost), 1);
  }

  /** Whether a cost exceeds a bound by no more than this tolerance. */
  boolean covers(double bound, double cost) {
    return Double.isFinite(cost) && cost - at(cost) <= bound;
  }
}
