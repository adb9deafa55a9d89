package io.hushgrid.agent.flex;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Projects onto a polyhedron that is known by the inequalities that a schedule breaks.
 *
 * <p>A store's limits are often degenerate, as when a target leaves it one schedule. On those,
 * ojAlgo 56.1's active-set solver can run without end or stop at a wrong point, and an agent must
 * always answer. A dual method needs no feasible start, and is short for a unit Hessian.
 */
final class Projector {
  private static final int MAX_STEPS_PER_PERIOD = 200;
  private final Function<double[], List<Halfspace>> brokenBy;
  private final ActiveSet face = new ActiveSet();

  Projector(Function<double[], List<Halfspace>> brokenBy) {
    this.brokenBy = brokenBy;
  }

  /**
   * The dual active-set method of Goldfarb and Idnani, for a unit Hessian. It starts from the last
   * projection's face, which is nearly always the right one again.
   */
  double[] project(double[] targetKw) {
    double[] kw = face.nearest(targetKw);
    for (int step = 0; step < MAX_STEPS_PER_PERIOD * kw.length; step++) {
      double[] now = kw;
      Optional<Halfspace> worst =
          brokenBy.apply(now).stream().max(Comparator.comparingDouble(row -> row.excess(now)));
      if (worst.isEmpty() || !face.enter(worst.get(), worst.get().excess(now))) {
        break;
      }
      kw = face.nearest(targetKw);
    }
    return kw;
  }
}
