package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.SurveyCodec;
import java.util.BitSet;

/** A store without losses: limits on power and on its running total, exact in integers. */
final class StoreSet implements DeviceSet {
  private final long minPower;
  private final long maxPower;

  // The running total after each period. Every value between the two is on some schedule.
  private final long[] lowest;
  private final long[] highest;
  private final Projector projector;

  StoreSet(StoreLimits limits, FixedPoint unit) {
    minPower = unit.ceil(limits.minKw()[0]);
    maxPower = unit.floor(limits.maxKw()[0]);
    lowest = new long[limits.periods()];
    highest = new long[limits.periods()];
    projector = new Projector(limits::brokenBy);
    double idle = limits.initial();
    for (int t = 0; t < lowest.length; t++) {
      idle -= limits.outflow()[t];
      highest[t] =
          Math.min(before(highest, t) + maxPower, unit.floor(capped(limits.ceiling()[t] - idle)));
      // A floor that rounding has lifted out of reach gives way, so the set is never empty.
      long floor = Math.min(highest[t], unit.ceil(capped(limits.floor()[t] - idle)));
      lowest[t] = Math.max(before(lowest, t) + minPower, floor);
    }
    for (int t = lowest.length - 2; t >= 0; t--) {
      lowest[t] = Math.max(lowest[t], lowest[t + 1] - maxPower);
      highest[t] = Math.min(highest[t], highest[t + 1] - minPower);
    }
  }

  /** No running total gets beyond an agent's size, so a limit out there binds nothing. */
  private static double capped(double total) {
    return Math.max(-FixedPoint.MAX_AGENT_SIZE_KW, Math.min(FixedPoint.MAX_AGENT_SIZE_KW, total));
  }

  private static long before(long[] totals, int period) {
    return period == 0 ? 0 : totals[period - 1];
  }

  @Override
  public int to() {
    return lowest.length;
  }

  /**
   * One sweep through time. Each period offers its range of power. A floor takes from the open
   * offers that come first in the ordering, and a ceiling strikes out those that come last.
   */
  @Override
  public void addPoint(Probe probe, long[] sum, int offset, AnswerBuffers buffers) {
    long[] undecided = buffers.undecided;
    BitSet open = buffers.open;
    open.clear();
    for (int t = 0; t < lowest.length; t++) {
      sum[offset + t] += minPower;
      undecided[t] = maxPower - minPower;
      open.set(probe.positionOf[t]);
      long lacking = lowest[t] - before(lowest, t) - minPower;
      while (lacking > 0) {
        int position = open.nextSetBit(0);
        int s = probe.coordinateAt[position];
        long taken = Math.min(lacking, undecided[s]);
        sum[offset + s] += taken;
        lacking -= taken;
        undecided[s] -= taken;
        if (undecided[s] == 0) {
          open.clear(position);
        }
      }
      long surplus = before(highest, t) + maxPower - highest[t];
      while (surplus > 0) {
        int position = open.length() - 1;
        int s = probe.coordinateAt[position];
        long struck = Math.min(surplus, undecided[s]);
        surplus -= struck;
        undecided[s] -= struck;
        if (undecided[s] == 0) {
          open.clear(position);
        }
      }
    }
    int turning = probe.turningPosition();
    for (int p = open.nextSetBit(0); p >= 0 && p < turning; p = open.nextSetBit(p + 1)) {
      sum[offset + probe.coordinateAt[p]] += undecided[probe.coordinateAt[p]];
    }
  }

  @Override
  public void addSurvey(SurveyCodec survey, long[] sum) {
    boolean stated = survey.question().stated();
    survey.addCounts(sum, stated ? 1 : 0, 0);
    for (int t = 0; t < lowest.length; t++) {
      long least = stated ? minPower : Math.max(minPower, lowest[t] - before(highest, t));
      long most = stated ? maxPower : Math.min(maxPower, highest[t] - before(lowest, t));
      survey.addPower(sum, t, least, most);
    }
    survey.addTotal(sum, lowest[lowest.length - 1], highest[highest.length - 1]);
  }

  @Override
  public double[] project(double[] targetKw) {
    return projector.project(targetKw);
  }
}
