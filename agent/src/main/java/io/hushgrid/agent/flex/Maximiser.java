package io.hushgrid.agent.flex;

/** Finds a farthest schedule. The same direction always gives the very same one. */
@FunctionalInterface
interface Maximiser {
  /**
   * A schedule within the device's limits, and a value that no such schedule exceeds.
   *
   * @param kw The schedule.
   * @param value The support value.
   */
  record Farthest(double[] kw, double value) {
    static Farthest at(double[] kw, double[] direction) {
      return new Farthest(kw, Halfspace.dot(kw, direction));
    }
  }

  Farthest along(double[] direction);
}
