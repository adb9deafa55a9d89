package io.hushgrid.problems.central;

import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.problems.central.CentralProgram.Row;
import java.util.HashMap;
import java.util.Map;

/** Writes a charger's least power and most starts into a centralised program, with binaries. */
final class CentralCharger {
  /** A run of charging is unbroken only while some power flows, however little. */
  private static final double TRICKLE_KW = 1e-3;

  private CentralCharger() {}

  /**
   * Returns, for each period in which the car is plugged in, the binary that says whether it
   * charges.
   *
   * @param plugged the fraction of each period in which it is plugged in
   * @param kw the variables of the power that it draws
   */
  static Map<Integer, Integer> add(
      CentralProgram program, ChargerRules rules, double[] plugged, int[] kw) {
    Map<Integer, Integer> charges = new HashMap<>();
    Row starts =
        program.atMost(rules.maxStarts() < 0 ? CentralProgram.INFINITY : rules.maxStarts());
    double initial = rules.charging() ? 1 : 0;
    int before = program.variable(initial, initial, 0);
    int doneBefore = program.variable(0, 0, 0);
    for (int t = 0; t < kw.length; t++) {
      if (plugged[t] == 0) {
        continue;
      }
      // It charges steadily, or else for the last time, and that one period is free of the least
      // power.
      int steady = program.binary(0);
      int last = program.binary(0);
      int on = program.variable(0, 1, 0);
      int done = program.variable(0, 1, 0);
      program.row(0, 0).plus(1, steady).plus(1, last).plus(-1, on);
      program.row(0, 0).plus(1, doneBefore).plus(1, last).plus(-1, done);
      program.atMost(1).plus(1, done).plus(1, steady);
      program.atMost(0).plus(1, kw[t]).plus(-program.most(kw[t]), on);
      program
          .atMost(0)
          .plus(-1, kw[t])
          .plus(Math.max(TRICKLE_KW, rules.minKw()) * plugged[t], steady);
      int start = program.variable(0, 1, 0);
      program.atMost(0).plus(1, on).plus(-1, before).plus(-1, start);
      starts.plus(1, start);
      charges.put(t, on);
      before = on;
      doneBefore = done;
    }
    return charges;
  }
}
