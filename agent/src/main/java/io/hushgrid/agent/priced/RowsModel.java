package io.hushgrid.agent.priced;

import io.hushgrid.agent.flex.Halfspace;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A polyhedron.
 *
 * @param minKw Its least power in each period.
 * @param maxKw Its most.
 * @param rows Its inequalities.
 * @param earliestKw Its schedule with no plan.
 */
public record RowsModel(
    double[] minKw, double[] maxKw, List<Halfspace> rows, Supplier<double[]> earliestKw)
    implements DeviceModel {
  /** Two opposite rows make an equation, which would leave the barrier no inside. */
  private static final double GIVE = 1e-7;

  @Override
  public void addTo(HomeProgram program) {
    int[] power =
        IntStream.range(0, minKw.length)
            .map(t -> program.power(t, 1, minKw[t], maxKw[t]))
            .toArray();
    for (Halfspace inequality : rows) {
      int row = program.row(inequality.bound(), HomeProgram.LAST);
      double lowest = 0;
      for (int t = 0; t < power.length; t++) {
        program.set(row, power[t], inequality.normal()[t]);
        lowest += Math.min(inequality.normal()[t] * minKw[t], inequality.normal()[t] * maxKw[t]);
      }
      program.set(row, program.variable(-GIVE, inequality.bound() - lowest + 1), 1);
    }
  }

  @Override
  public Followed follow(double[] kw) {
    return Followed.asPlanned(kw);
  }

  @Override
  public double[] usualKw(double[] roomKw) {
    return earliestKw.get();
  }
}
