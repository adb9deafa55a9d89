package io.hushgrid.problems.central;

import io.hushgrid.problems.central.CentralProgram.Row;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Segment;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes one generator into a centralised program, with start and stop variables. It shares no code
 * with the operator's model.
 */
final class CentralGenerator {
  private CentralGenerator() {}

  /**
   * The generator's output is taken from each period's balance row and from its limit on spill.
   *
   * @return for each period, the variables whose sum is its output
   */
  static int[][] add(
      CentralProgram program, Generator unit, Horizon horizon, Row[] balance, Row[] spill) {
    int periods = horizon.periods();
    int[] starts = new int[periods];
    int[] stops = new int[periods];
    int[][] outputs = new int[periods][];
    double initial = unit.initiallyOn() ? 1 : 0;
    int owed =
        periods(
            (unit.initiallyOn() ? unit.minUpHours() : unit.minDownHours()) - unit.initialHours(),
            horizon);
    int before = program.variable(initial, initial, 0);
    for (int t = 0; t < periods; t++) {
      int on = program.binary(unit.runningCostPerHour() * horizon.hours());
      starts[t] = program.variable(0, 1, unit.startCost());
      stops[t] = program.variable(0, 1, 0);
      program.row(0, 0).plus(1, on).plus(-1, before).plus(-1, starts[t]).plus(1, stops[t]);
      addWindow(program.atMost(0).plus(-1, on), starts, t, periods(unit.minUpHours(), horizon));
      addWindow(program.atMost(1).plus(1, on), stops, t, periods(unit.minDownHours(), horizon));
      if (t < owed) {
        program.row(initial, initial).plus(1, on);
      }
      outputs[t] = addSegments(program, unit, horizon.hours(), on);
      for (int output : outputs[t]) {
        balance[t].plus(-1, output);
        spill[t].plus(-1, output);
      }
      before = on;
    }
    return outputs;
  }

  private static int[] addSegments(CentralProgram program, Generator unit, double hours, int on) {
    List<Segment> curve = unit.segments();
    boolean rising =
        IntStream.range(1, curve.size())
            .allMatch(k -> curve.get(k).costPerKwh() >= curve.get(k - 1).costPerKwh());
    Row minimum = program.atMost(0).plus(unit.minKw(), on);
    int[] outputs = new int[curve.size()];
    int open = on;
    double floorKw = 0;
    for (int k = 0; k < outputs.length; k++) {
      double widthKw = curve.get(k).upToKw() - floorKw;
      outputs[k] = program.variable(0, widthKw, curve.get(k).costPerKwh() * hours);
      program.atMost(0).plus(1, outputs[k]).plus(-widthKw, open);
      minimum.plus(-1, outputs[k]);
      if (!rising && k + 1 < outputs.length) {
        open = program.binary(0);
        program.atMost(0).plus(widthKw, open).plus(-1, outputs[k]);
      }
      floorKw = curve.get(k).upToKw();
    }
    return outputs;
  }

  private static void addWindow(Row row, int[] events, int period, int length) {
    for (int t = Math.max(0, period - length + 1); t <= period; t++) {
      row.plus(1, events[t]);
    }
  }

  private static int periods(double hours, Horizon horizon) {
    return (int) Math.max(0, Math.ceil(hours / horizon.hours() - 1e-9));
  }
}
