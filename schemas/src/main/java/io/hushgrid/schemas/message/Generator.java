package io.hushgrid.schemas.message;

import java.util.List;

/**
 * A unit that can start and stop.
 *
 * @param name The name that its owner gave it.
 * @param minKw The least output while it is on.
 * @param segments Its cost curve; the last segment ends at its greatest output.
 * @param runningCostPerHour The cost of being on.
 * @param startCost The cost of each start.
 * @param initiallyOn Whether it is on just before the horizon.
 * @param initialHours How long it has been in that state; infinite when it may switch at once.
 * @param minUpHours How long it must stay on after a start.
 * @param minDownHours How long it must stay off after a stop.
 */
public record Generator(
    String name,
    double minKw,
    List<Segment> segments,
    double runningCostPerHour,
    double startCost,
    boolean initiallyOn,
    double initialHours,
    double minUpHours,
    double minDownHours) {
  /** Its greatest output. */
  public double maxKw() {
    return segments.get(segments.size() - 1).upToKw();
  }

  /** The same unit, which has been on or off for some hours when the horizon starts. */
  public Generator withInitialState(boolean on, double hours) {
    return new Generator(
        name, minKw, segments, runningCostPerHour, startCost, on, hours, minUpHours, minDownHours);
  }
}
