package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.SurveyLayout;
import java.util.Arrays;

/** A store with losses or a polyhedron. It has no exact greedy, so it follows directions. */
final class GeneralSet implements DeviceSet {
  private final FixedPoint unit;
  private final double[] minKw;
  private final double[] maxKw;
  private final Maximiser maximiser;
  private final Projector projector;
  private final boolean safeSet;

  GeneralSet(PolyhedronLimits limits, FixedPoint unit) {
    this.unit = unit;
    minKw = limits.minKw();
    maxKw = limits.maxKw();
    maximiser = limits.maximiser();
    projector = new Projector(limits::brokenBy);
    safeSet = false;
  }

  GeneralSet(StoreLimits limits, FixedPoint unit) {
    this.unit = unit;
    minKw = filled(limits.periods(), limits.minKw());
    maxKw = filled(limits.periods(), limits.maxKw());
    safeSet = !limits.convertsWithoutLoss();
    maximiser =
        safeSet
            ? LinearProgram.of(limits).orElse(flatOut(limits), minKw, maxKw)
            : new LeakyStore(limits);
    projector = new Projector(limits::brokenBy);
  }

  /** The schedule that keeps a battery as full as it can be, which its limits always allow. */
  private static double[] flatOut(StoreLimits battery) {
    double[] kw = new double[battery.periods()];
    double level = battery.initial();
    for (int t = 0; t < kw.length; t++) {
      level *= battery.kept();
      kw[t] = Math.min(battery.maxKw(), (battery.capacity() - level) / battery.charging());
      level += kw[t] * battery.charging();
    }
    return kw;
  }

  private static double[] filled(int periods, double value) {
    double[] series = new double[periods];
    Arrays.fill(series, value);
    return series;
  }

  @Override
  public int from() {
    return 0;
  }

  @Override
  public int to() {
    return minKw.length;
  }

  @Override
  public void addPoint(Probe probe, long[] sum, int offset, AnswerBuffers buffers) {
    double[] kw = maximiser.along(probe.direction).kw();
    for (int t = 0; t < kw.length; t++) {
      sum[offset + t] += unit.nearest(kw[t]);
    }
  }

  @Override
  public long support(Probe probe, AnswerBuffers buffers) {
    Maximiser.Farthest farthest = maximiser.along(probe.direction);
    Arrays.setAll(buffers.point, t -> unit.nearest(farthest.kw()[t]));
    // The cut must also hold for the point as rounded.
    return Math.max(unit.ceil(bounded(farthest.value())), probe.valueOf(buffers.point, 0, to()));
  }

  @Override
  public void addSurvey(boolean stated, SurveyLayout layout, long[] sum) {
    sum[SurveyLayout.OUTSIDE_FORM]++;
    sum[SurveyLayout.SAFE_SETS] += safeSet ? 1 : 0;
    for (int t = 0; t < to(); t++) {
      sum[layout.least(t)] += stated ? unit.floor(minKw[t]) : -reach(t, t + 1, -1);
      sum[layout.most(t)] += stated ? unit.ceil(maxKw[t]) : reach(t, t + 1, 1);
    }
    sum[layout.leastTotal()] -= reach(0, to(), -1);
    sum[layout.mostTotal()] += reach(0, to(), 1);
  }

  private long reach(int first, int end, int sign) {
    double[] direction = new double[to()];
    Arrays.fill(direction, first, end, sign);
    return unit.ceil(bounded(maximiser.along(direction).value()));
  }

  /** The device's size was checked, so no support value is truly larger than this. */
  private static double bounded(double value) {
    return Math.min(value, FixedPoint.MAX_AGENT_SIZE_KW);
  }

  @Override
  public double[] project(double[] targetKw) {
    return projector.project(targetKw);
  }
}
