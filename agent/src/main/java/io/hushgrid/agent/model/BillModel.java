package io.hushgrid.agent.model;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a home pays for the flow through its meter.
 *
 * <p>Where feeding in earns more than drawing costs, the bill is not convex. It is then the lower
 * of two lines, and a meter commits to one of them. That line overstates the bill of a flow in the
 * other direction, so no schedule is barred.
 *
 * @param drawPrice The price of drawing one kW for each period.
 * @param feedPrice What feeding it in earns.
 * @param baseKw The flow beside the devices'.
 * @param draws For each period in which it has committed, whether that is to drawing.
 */
public record BillModel(
    double[] drawPrice, double[] feedPrice, double[] baseKw, Map<Integer, Boolean> draws) {
  /** Keeps an inside for a barrier, where the devices are at the end of their range. */
  private static final double SPARE_KW = 1e-3;

  /** The bill of one period. */
  public double in(int period, double devicesKw) {
    double kw = devicesKw + baseKw[period];
    return kw * (kw > 0 ? drawPrice : feedPrice)[period];
  }

  /** The whole bill. */
  public double of(double[] devicesKw) {
    return IntStream.range(0, baseKw.length).mapToDouble(t -> in(t, devicesKw[t])).sum();
  }

  /**
   * The same along the lines that it has committed to, so that a mix never costs more than its
   * parts.
   */
  double planned(double[] devicesKw) {
    double[] prices = pricesAt(devicesKw);
    return IntStream.range(0, baseKw.length)
        .mapToDouble(t -> prices[t] * (devicesKw[t] + baseKw[t]))
        .sum();
  }

  /** What one more kW would cost in each period. */
  double[] pricesAt(double[] devicesKw) {
    return IntStream.range(0, baseKw.length)
        .mapToDouble(
            t -> (draws.getOrDefault(t, devicesKw[t] + baseKw[t] >= 0) ? drawPrice : feedPrice)[t])
        .toArray();
  }

  BillModel committed(Map<Integer, Boolean> directions) {
    return new BillModel(drawPrice, feedPrice, baseKw, directions);
  }

  /** States it, after the devices. */
  void addTo(HomeProgram program) {
    double[] linear = new double[baseKw.length];
    Map<Integer, Integer> rows = new HashMap<>();
    for (int t = 0; t < baseKw.length; t++) {
      double drawnKw = program.range.mostKw()[t] + baseKw[t];
      double givenKw = -program.range.leastKw()[t] - baseKw[t];
      if (draws.containsKey(t) || drawnKw <= 0 || givenKw <= 0 || drawPrice[t] == feedPrice[t]) {
        linear[t] = (draws.getOrDefault(t, drawnKw > 0) ? drawPrice : feedPrice)[t];
        program.constant += linear[t] * baseKw[t];
      } else {
        rows.put(t, addBothWays(program, t, drawnKw, givenKw));
      }
    }
    for (int j = 0; j < program.terms.size(); j++) {
      HomeProgram.Term term = program.terms.get(j);
      term.cost += term.kw * linear[term.period];
      Integer row = rows.get(term.period);
      if (row != null && term.kw != 0) {
        program.set(row, j, term.kw);
      }
    }
  }

  /** Returns the row that the devices' powers go into. */
  private int addBothWays(HomeProgram program, int t, double drawnKw, double givenKw) {
    boolean convex = drawPrice[t] > feedPrice[t];
    double spareKw = convex ? 1 : SPARE_KW;
    int drawn = program.metered(drawnKw + spareKw, drawPrice[t]);
    int given = program.metered(givenKw + spareKw, -feedPrice[t]);
    int row = program.row(-baseKw[t], t);
    program.set(row, drawn, -1);
    program.set(row, given, 1);
    if (!convex) {
      // The two directions share the period, which gives the greatest convex cost below the bill.
      int shared = program.row(1, t);
      program.set(shared, drawn, 1 / (drawnKw + spareKw));
      program.set(shared, given, 1 / (givenKw + spareKw));
      program.set(shared, program.variable(0, 1), 1);
      program.undirected.put(t, new HomeProgram.BothWays(drawn, given));
    }
    return row;
  }

  @Override
  public String toString() {
    return "BillModel[hidden]";
  }
}
