package io.hushgrid.barrier;

import java.util.Arrays;

/**
 * A symmetric matrix that keeps each row from its first entry to the diagonal, and then its
 * Cholesky factor in the same room.
 */
final class Skyline {
  private static final double NO_PIVOT = 1e-15;
  private static final int LONG_ROW = 128;

  private final int[] first;
  private final int[] at;
  private final double[] entries;

  Skyline(int[] first) {
    this.first = first;
    at = new int[first.length];
    int size = 0;
    for (int i = 0; i < first.length; i++) {
      at[i] = size - first[i];
      size += i - first[i] + 1;
    }
    entries = new double[size];
  }

  void clear() {
    Arrays.fill(entries, 0);
  }

  int placeOf(int row, int column) {
    return at[row] + column;
  }

  void add(int row, int column, double value) {
    addAt(placeOf(row, column), value);
  }

  void addAt(int place, double value) {
    entries[place] += value;
  }

  /** The diagonal is kept inverted, and is 0 for a row that follows from those before it. */
  void factor() {
    for (int i = 0; i < first.length; i++) {
      if (i - first[i] > LONG_ROW) {
        factorLongRow(i);
      } else {
        factorRow(i);
      }
    }
  }

  private void factorRow(int i) {
    int lastFilled = -1;
    for (int j = first[i]; j <= i; j++) {
      if (eliminate(i, j, dot(at[i], at[j], Math.max(first[i], first[j]), lastFilled + 1))) {
        lastFilled = j;
      }
    }
  }

  /** A tree leaves long stretches of zeros within a parent's row, and those need no sums. */
  private void factorLongRow(int i) {
    int[] starts = new int[(i - first[i]) / 2 + 1];
    int[] ends = new int[starts.length];
    int last = -1;
    for (int j = first[i]; j <= i; j++) {
      double sum = 0;
      for (int stretch = last; stretch >= 0 && ends[stretch] > first[j]; stretch--) {
        sum += dot(at[i], at[j], Math.max(starts[stretch], first[j]), ends[stretch]);
      }
      if (eliminate(i, j, sum)) {
        if (last < 0 || ends[last] < j) {
          starts[++last] = j;
        }
        ends[last] = j + 1;
      }
    }
  }

  /** Writes one entry of the factor, and says whether it is off the diagonal and not 0. */
  private boolean eliminate(int i, int j, double sum) {
    double whole = entries[at[i] + j];
    double rest = whole - sum;
    if (j < i) {
      entries[at[i] + j] = rest * entries[at[j] + j];
      return rest != 0;
    }
    entries[at[i] + i] = rest > NO_PIVOT * whole && whole > 0 ? 1 / Math.sqrt(rest) : 0;
    return false;
  }

  /** Four running sums, since one would wait on each addition. */
  private double dot(int one, int other, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = from;
    for (; k + 3 < to; k += 4) {
      a += entries[one + k] * entries[other + k];
      b += entries[one + k + 1] * entries[other + k + 1];
      c += entries[one + k + 2] * entries[other + k + 2];
      d += entries[one + k + 3] * entries[other + k + 3];
    }
    for (; k < to; k++) {
      a += entries[one + k] * entries[other + k];
    }
    return (a + b) + (c + d);
  }

  /** Solves with the factored matrix, in place. */
  void solve(double[] vector) {
    for (int i = 0; i < first.length; i++) {
      double rest = vector[i];
      for (int k = first[i]; k < i; k++) {
        rest -= entries[at[i] + k] * vector[k];
      }
      vector[i] = rest * entries[at[i] + i];
    }
    for (int i = first.length - 1; i >= 0; i--) {
      vector[i] *= entries[at[i] + i];
      for (int k = first[i]; k < i; k++) {
        vector[k] -= entries[at[i] + k] * vector[i];
      }
    }
  }

  /**
   * Solves with the lower factor alone for many columns, in place. Row i is 0 from column {@code
   * ends[i]} on, before and after.
   */
  void forward(double[][] rows, int[] ends) {
    for (int i = 0; i < first.length; i++) {
      for (int k = first[i]; k < i; k++) {
        if (entries[at[i] + k] != 0) {
          subtract(rows[i], entries[at[i] + k], rows[k], 0, ends[k]);
          ends[i] = Math.max(ends[i], ends[k]);
        }
      }
      for (int t = 0; t < ends[i]; t++) {
        rows[i][t] *= entries[at[i] + i];
      }
    }
  }

  static void subtract(double[] target, double times, double[] vector, int from, int to) {
    for (int t = from; t < to; t++) {
      target[t] -= times * vector[t];
    }
  }
}
