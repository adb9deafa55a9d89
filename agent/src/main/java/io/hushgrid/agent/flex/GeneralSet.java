package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.SurveyCodec;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A store with losses or a polyhedron. It has no exact greedy, so it follows directions. */
final class GeneralSet implements DeviceSet {
  private final DeviceLimits limits;
  private final Maximiser maximiser;
  private final Projector projector;
  private final boolean safeSet;
  private final FixedPoint unit;

  /** With {@code safeSet}, the survey counts it as one that leaves out some true schedules. */
  GeneralSet(
      DeviceLimits limits,
      Maximiser maximiser,
      Function<double[], List<Halfspace>> brokenBy,
      boolean safeSet,
      FixedPoint unit) {
    this.limits = limits;
    this.maximiser = maximiser;
    this.projector = new Projector(brokenBy);
    this.safeSet = safeSet;
    this.unit = unit;
  }

  @Override
  public int to() {
    return limits.minKw().length;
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
    return Math.max(unit.ceil(capped(farthest.value())), probe.valueOf(buffers.point, 0, to()));
  }

  @Override
  public void addSurvey(SurveyCodec survey, long[] sum) {
    boolean stated = survey.question().stated();
    survey.addCounts(sum, 1, safeSet ? 1 : 0);
    for (int t = 0; t < to(); t++) {
      long least = stated ? unit.floor(limits.minKw()[t]) : -reach(t, t + 1, -1);
      long most = stated ? unit.ceil(limits.maxKw()[t]) : reach(t, t + 1, 1);
      survey.addPower(sum, t, least, most);
    }
    survey.addTotal(sum, -reach(0, to(), -1), reach(0, to(), 1));
  }

  private long reach(int first, int end, int sign) {
    double[] direction = new double[to()];
    Arrays.fill(direction, first, end, sign);
    return unit.ceil(capped(maximiser.along(direction).value()));
  }

  /** The device's size was checked, so no support value is truly larger than this. */
  private static double capped(double value) {
    return Math.min(value, FixedPoint.MAX_AGENT_SIZE_KW);
  }

  @Override
  public double[] project(double[] targetKw) {
    return projector.project(targetKw);
  }
}
