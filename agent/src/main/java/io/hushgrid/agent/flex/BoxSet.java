package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.SurveyCodec;
import java.util.Arrays;

/** A flexible load or a car, exact in integers. It keeps and touches its window alone. */
final class BoxSet implements DeviceSet {
  private static final long[] ALL_ZERO = {};
  private final FixedPoint unit;
  private final int from;
  private final int to;
  private final long[] base;
  private final long[] width;
  private final long baseTotal;
  private final long widthTotal;

  // The range of the total, counted from the base.
  private final long mustAdd;
  private final long mayAdd;

  BoxSet(BoxLimits limits, FixedPoint unit) {
    this.unit = unit;
    int first = 0;
    int end = limits.maxKw().length;
    while (first < end && idle(limits, first)) {
      first++;
    }
    while (first < end && idle(limits, end - 1)) {
      end--;
    }
    from = first;
    to = end;
    long[] lows = new long[to - from];
    width = new long[to - from];
    for (int i = 0; i < width.length; i++) {
      lows[i] = lowerEnd(limits.minKw()[from + i], limits.maxKw()[from + i]);
      width[i] = Math.max(0, unit.floor(limits.maxKw()[from + i]) - lows[i]);
    }
    base = Arrays.stream(lows).allMatch(low -> low == 0) ? ALL_ZERO : lows;
    baseTotal = Arrays.stream(lows).sum();
    widthTotal = Arrays.stream(width).sum();
    long least = lowerEnd(limits.leastTotal(), limits.mostTotal());
    long most = Math.max(least, unit.floor(limits.mostTotal()));
    mustAdd = Math.max(0, Math.min(widthTotal, least - baseTotal));
    mayAdd = Math.max(0, Math.min(widthTotal, most - baseTotal));
  }

  private static boolean idle(BoxLimits limits, int period) {
    return limits.minKw()[period] == 0 && limits.maxKw()[period] == 0;
  }

  /** Rounds inwards, unless the range holds no integer: then it becomes the nearest one. */
  private long lowerEnd(double low, double high) {
    return unit.ceil(low) <= unit.floor(high) ? unit.ceil(low) : unit.nearest(low);
  }

  @Override
  public int from() {
    return from;
  }

  @Override
  public int to() {
    return to;
  }

  @Override
  public void addPoint(Probe probe, long[] sum, int offset, AnswerBuffers buffers) {
    for (int i = 0; i < base.length; i++) {
      sum[offset + from + i] += base[i];
    }
    int turning = probe.turningPosition();
    long added = 0;
    for (int word = 0; word < probe.words; word++) {
      for (long bits = probe.positionsOf(from, to, word); bits != 0; bits &= bits - 1) {
        int position = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        long room = (position < turning ? mayAdd : mustAdd) - added;
        if (room <= 0) {
          return;
        }
        int t = probe.coordinateAt[position];
        long taken = Math.min(room, width[t - from]);
        sum[offset + t] += taken;
        added += taken;
      }
    }
  }

  @Override
  public void addSurvey(SurveyCodec survey, long[] sum) {
    boolean stated = survey.question().stated();
    survey.addCounts(sum, stated && mustAdd != mayAdd ? 1 : 0, 0);
    for (int i = 0; i < width.length; i++) {
      long least = stated ? 0 : Math.max(0, mustAdd - (widthTotal - width[i]));
      long most = stated ? width[i] : Math.min(width[i], mayAdd);
      survey.addPower(sum, from + i, baseAt(i) + least, baseAt(i) + most);
    }
    survey.addTotal(sum, baseTotal + mustAdd, baseTotal + mayAdd);
  }

  /**
   * Widens its part of a survey to every schedule of less energy. It also rounds the most outwards,
   * or newton would find a shortfall in the rounding.
   */
  void addGoingShort(SurveyCodec survey, long[] sum) {
    for (int i = 0; i < width.length; i++) {
      survey.addPower(sum, from + i, -Math.max(0, mustAdd - (widthTotal - width[i])), 1);
    }
    survey.addTotal(sum, -mustAdd, width.length);
  }

  @Override
  public double[] project(double[] targetKw) {
    double[] wanted = new double[width.length];
    double[] widthKw = unit.kw(width, 0, width.length);
    double total = 0;
    for (int i = 0; i < wanted.length; i++) {
      wanted[i] = targetKw[from + i] - unit.kw(baseAt(i));
      total += Math.max(0, Math.min(widthKw[i], wanted[i]));
    }
    double allowed = Math.max(unit.kw(mustAdd), Math.min(unit.kw(mayAdd), total));
    double level = allowed == total ? 0 : waterLevel(wanted, widthKw, allowed);
    double[] kw = new double[targetKw.length];
    for (int i = 0; i < wanted.length; i++) {
      kw[from + i] = unit.kw(baseAt(i)) + Math.max(0, Math.min(widthKw[i], wanted[i] - level));
    }
    return kw;
  }

  /**
   * What to take off every entry so that, clipped, they add up to a total. Each pass pins the side
   * that is broken by more, which stays at its limit in the solution.
   */
  private static double waterLevel(double[] wanted, double[] width, double total) {
    int[] free = new int[wanted.length];
    Arrays.setAll(free, i -> i);
    double left = total;
    double level = 0;
    int count = free.length;
    while (count > 0) {
      level = -left;
      for (int k = 0; k < count; k++) {
        level += wanted[free[k]];
      }
      level /= count;
      double excess = 0;
      for (int k = 0; k < count; k++) {
        double value = wanted[free[k]] - level;
        excess += Math.max(0, value - width[free[k]]) + Math.min(0, value);
      }
      if (excess == 0) {
        break;
      }
      int kept = 0;
      for (int k = 0; k < count; k++) {
        int i = free[k];
        if (excess > 0 && wanted[i] - level > width[i]) {
          left -= width[i];
        } else if (excess > 0 || wanted[i] - level >= 0) {
          free[kept++] = i;
        }
      }
      count = kept;
    }
    return level;
  }

  private long baseAt(int index) {
    return base.length == 0 ? 0 : base[index];
  }
}
