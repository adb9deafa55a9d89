package io.hushgrid.planning;

import io.hushgrid.agent.device.Household;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Terms;
import java.util.List;

/** Plays runs for tests that do not look at the households' schedules. */
final class PlainRuns {
  private PlainRuns() {}

  static PlainRun play(Grid grid, List<Household> households, Terms terms) {
    return new PlainRun(grid, new PlainHouseholds(grid, households, terms), terms);
  }
}
