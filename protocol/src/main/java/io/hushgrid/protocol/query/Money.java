package io.hushgrid.protocol.query;

/**
 * An amount of money in two entries of an answer: whole units, and the rest in units of 2^-42. One
 * entry could not serve every currency.
 */
public final class Money {
  /** How many entries an amount takes. */
  public static final int ENTRIES = 2;

  private static final double MOST = 0x1p42;

  private Money() {}

  /** Adds an amount, rounded down. */
  public static void add(long[] entries, int at, double amount) {
    double bounded = Math.max(-MOST, Math.min(MOST, amount));
    long whole = Math.round(bounded);
    entries[at] += whole;
    entries[at + 1] += (long) Math.floor((bounded - (double) whole) * 0x1p42);
  }

  /** Reads an amount, or a sum of them. */
  public static double get(long[] entries, int at) {
    return (double) entries[at] + (double) entries[at + 1] * 0x1p-42;
  }
}
