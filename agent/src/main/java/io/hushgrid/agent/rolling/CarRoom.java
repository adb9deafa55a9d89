package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import java.util.ArrayList;
import java.util.List;

/**
 * What is left for an agent's cars, as they take it up.
 *
 * @param fuse What its fuse leaves.
 * @param limit What its member's plan and headroom leave.
 */
record CarRoom(PowerOverTime fuse, PowerOverTime limit) {
  CarRoom copy() {
    return new CarRoom(fuse.copy(), limit.copy());
  }

  /** The same fuse, with no other limit. */
  CarRoom pastLimit() {
    return new CarRoom(fuse, new PowerOverTime(Double.POSITIVE_INFINITY));
  }

  /** The less of the two between two times, with no gaps. */
  List<Stretch> between(long fromMs, long toMs) {
    List<Stretch> steps = new ArrayList<>();
    for (Stretch free : fuse.between(fromMs, toMs)) {
      for (Stretch allowed : limit.between(free.fromMs(), free.toMs())) {
        steps.add(new Stretch(allowed.fromMs(), allowed.toMs(), Math.min(free.kw(), allowed.kw())));
      }
    }
    return steps;
  }

  void subtract(Stretch taken) {
    fuse.subtract(taken);
    limit.subtract(taken);
  }

  /** How far the limit is passed from some time on, as where a car no longer feeds in. */
  double pastLimitKwh(long fromMs) {
    return limit.between(Math.max(0, fromMs), Long.MAX_VALUE).stream()
        .filter(part -> part.kw() < 0)
        .mapToDouble(part -> -part.kw() * part.hours())
        .sum();
  }
}
