package io.hushgrid.protocol.run;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;

/** How many agents a run knows of at each node, and so how many it has to keep a reserve for. */
public final class Attendance {
  private final Grid grid;
  private final int[] known;

  /** Begins with those that were announced. */
  public Attendance(Announcement run) {
    grid = run.grid();
    known = new int[grid.network().size() + 1];
    System.arraycopy(
        run.nodeSizes(), 0, known, 1, Math.min(run.nodeSizes().length, known.length - 1));
    known[0] = run.fleetSize() - Arrays.stream(known).sum();
  }

  /**
   * Takes note of the cohorts that are now in the run, and gives the agents that are not in them,
   * by node.
   */
  public int[] absentFrom(Collection<Cohort> cohorts) {
    int[] present = new int[known.length];
    cohorts.forEach(cohort -> present[grid.nodeNumber(cohort.node())] += cohort.size());
    Arrays.setAll(known, node -> Math.max(known[node], present[node]));
    return IntStream.range(0, known.length).map(node -> known[node] - present[node]).toArray();
  }
}
