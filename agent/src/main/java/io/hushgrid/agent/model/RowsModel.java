package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.Halfspace;
import io.hushgrid.agent.flex.PolyhedronLimits;
import io.hushgrid.agent.flex.SafeLimits;
import io.hushgrid.agent.flex.Shortfall;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A polyhedron.
 *
 * @param id The device's id.
 * @param limits Its inequalities and its power limits.
 */
public record RowsModel(String id, PolyhedronLimits limits) implements DeviceModel {
  /** Two opposite rows make an equation, which would leave the barrier no inside. */
  private static final double GIVE = 1e-7;

  @Override
  public List<Shortfall> shortfalls() {
    return List.of();
  }

  @Override
  public boolean needsPrices() {
    return false;
  }

  @Override
  public SafeLimits safeLimits() {
    return new SafeLimits(List.of(limits), List.of());
  }

  @Override
  public void addTo(HomeProgram program) {
    double[] minKw = limits.minKw();
    double[] maxKw = limits.maxKw();
    int[] power =
        IntStream.range(0, minKw.length)
            .map(t -> program.power(t, 1, minKw[t], maxKw[t]))
            .toArray();
    for (Halfspace inequality : limits.rows()) {
      int row = program.row(inequality.limit(), HomeProgram.LAST);
      double lowest = 0;
      for (int t = 0; t < power.length; t++) {
        program.set(row, power[t], inequality.normal()[t]);
        lowest += Math.min(inequality.normal()[t] * minKw[t], inequality.normal()[t] * maxKw[t]);
      }
      program.set(row, program.variable(-GIVE, inequality.limit() - lowest + 1), 1);
    }
  }

  @Override
  public Followed follow(double[] kw) {
    return new Followed(kw, 0, 0, true);
  }

  @Override
  public double[] usualKw(double[] roomKw) {
    return limits.earliestKw();
  }
}
