package io.hushgrid.auditor;

import io.hushgrid.series.Wording;

/** Why an audit does not hold. */
final class Flaw extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Flaw(String why) {
    super(why, null, false, false);
  }

  static void require(boolean holds, String why) {
    if (!holds) {
      throw new Flaw(why);
    }
  }

  /** Checks a figure that the operator stated against the one that its records give. */
  static void requireCount(String what, int stated, int found) {
    require(
        stated == found, "it states " + stated + " " + what + ", and the records give " + found);
  }

  /** A number as a reason shows it. A dishonest record may hold any. */
  static String number(double value) {
    return Double.isFinite(value) && Math.abs(value) < 1e15
        ? Wording.number(value)
        : String.valueOf(value);
  }
}
