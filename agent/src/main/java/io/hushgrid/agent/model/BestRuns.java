package io.hushgrid.agent.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * For any count of periods, those of the highest total score that make at most so many unbroken
 * runs.
 */
final class BestRuns {
  private final int runs;
  private final int counts;
  private final double runCost;

  /**
   * The best score before each period, by count of periods, runs begun, and whether the last period
   * is on.
   */
  private final double[][] before;

  /**
   * Solves for every count at once.
   *
   * @param scores minus infinity for a period that cannot be chosen
   * @param running whether a run is under way, which the first period may go on with
   * @param runCost what each run that it begins takes off the score
   */
  BestRuns(double[] scores, int mostRuns, boolean running, double runCost) {
    this.runCost = runCost;
    runs = mostRuns + 1;
    counts = 1 + (int) Arrays.stream(scores).filter(Double::isFinite).count();
    before = new double[scores.length + 1][counts * runs * 2];
    Stream.of(before).forEach(table -> Arrays.fill(table, Double.NEGATIVE_INFINITY));
    before[0][at(0, 0, running)] = 0;
    for (int t = 0; t < scores.length; t++) {
      for (int count = 0; count < counts; count++) {
        for (int begun = 0; begun < runs; begun++) {
          before[t + 1][at(count, begun, false)] =
              Math.max(before[t][at(count, begun, false)], before[t][at(count, begun, true)]);
          if (count > 0) {
            before[t + 1][at(count, begun, true)] =
                scores[t]
                    + Math.max(
                        before[t][at(count - 1, begun, true)], starting(t, count - 1, begun));
          }
        }
      }
    }
  }

  int mostPeriods() {
    return counts - 1;
  }

  /** The best choice of so many periods; empty if there is none. */
  BitSet of(int periods) {
    double[] last = before[before.length - 1];
    int best =
        IntStream.range(at(periods, 0, false), at(periods + 1, 0, false))
            .reduce((one, other) -> last[other] > last[one] ? other : one)
            .orElseThrow();
    BitSet chosen = new BitSet();
    int count = Double.isFinite(last[best]) ? periods : 0;
    int begun = best / 2 % runs;
    boolean on = best % 2 == 1;
    for (int t = before.length - 2; t >= 0 && count > 0; t--) {
      if (on) {
        chosen.set(t);
        count--;
        on = before[t][at(count, begun, true)] >= starting(t, count, begun);
        begun -= on ? 0 : 1;
      } else {
        on = before[t][at(count, begun, true)] > before[t][at(count, begun, false)];
      }
    }
    return chosen;
  }

  private double starting(int period, int count, int begun) {
    return begun == 0
        ? Double.NEGATIVE_INFINITY
        : before[period][at(count, begun - 1, false)] - runCost;
  }

  private int at(int count, int begun, boolean on) {
    return (count * runs + begun) * 2 + (on ? 1 : 0);
  }
}
