package io.hushgrid.cli;

import io.hushgrid.bench.Printing;
import io.hushgrid.schemas.message.Grid;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Reads the files as {@code run} would, and shows what it understood. */
@Command(
    name = "check",
    description = "Reads the files, runs nothing, and shows what it understood.")
final class CheckCommand extends Printing implements Runnable {
  @Mixin ProblemFiles files = new ProblemFiles();

  @Override
  public void run() {
    List<String> sources = new ArrayList<>();
    Grid grid = files.readGrid(sources::add);
    InputSummary understanding = new InputSummary(out(), grid.horizon());
    understanding.showGrid(grid, sources);
    understanding.showFleet(files.readFleet(grid));
  }
}
