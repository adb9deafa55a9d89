package io.hushgrid.protocol.query;

import java.util.Arrays;

/**
 * The unit in which a cohort's answers are integers.
 *
 * <p>No entry of an answer exceeds the agent's size, and no agent's size reaches {@link
 * #MAX_AGENT_SIZE_KW}. The unit is the finest, down to 2^-32 kW, at which a whole cohort of such
 * agents cannot wrap a signed 64-bit sum: 2^-30 kW for a thousand members, 2^-20 kW for a million.
 *
 * @param fractionBits One unit is 2^-fractionBits kW.
 */
public record FixedPoint(int fractionBits) {
  private static final int AGENT_SIZE_BITS = 23;

  /**
   * An agent's size is its devices' greatest absolute power, summed over devices and periods. It
   * stays below this.
   */
  public static final double MAX_AGENT_SIZE_KW = 1 << AGENT_SIZE_BITS;

  /** The unit of the smallest cohorts. */
  public static final FixedPoint FINEST = new FixedPoint(32);

  /** The unit for a cohort of this many members. */
  public static FixedPoint forCohort(int size) {
    int sizeBits = Integer.SIZE - Integer.numberOfLeadingZeros(size);
    return new FixedPoint(
        Math.min(FINEST.fractionBits, Long.SIZE - 1 - AGENT_SIZE_BITS - sizeBits));
  }

  /** Rounds down to units. */
  public long floor(double kw) {
    return (long) Math.floor(scale(kw));
  }

  /** Rounds up to units. */
  public long ceil(double kw) {
    return (long) Math.ceil(scale(kw));
  }

  /** Rounds to the nearest unit. */
  public long nearest(double kw) {
    return Math.round(scale(kw));
  }

  /** Units as kW. */
  public double kw(long units) {
    return Math.scalb((double) units, -fractionBits);
  }

  /** A stretch of entries as kW. */
  public double[] kw(long[] entries, int from, int count) {
    double[] kw = new double[count];
    Arrays.setAll(kw, i -> kw(entries[from + i]));
    return kw;
  }

  private double scale(double kw) {
    double units = Math.scalb(kw, fractionBits);
    if (!(Math.abs(units) < 0x1p62)) {
      // The value stays out of the message, since it may be one agent's.
      throw new ArithmeticException("a value does not fit the fixed point");
    }
    return units;
  }
}
