package io.hushgrid.cli;

import io.hushgrid.schemas.message.Grid;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Reads the files as {@code run} would, and shows what it understood. */
@Command(
    name = "check",
    description = "Reads the files, runs nothing, and shows what it understood.")
final class CheckCommand implements Callable<Integer> {
  @Mixin ProblemFiles files = new ProblemFiles();

  @CommandLine.Spec CommandLine.Model.CommandSpec command = CommandLine.Model.CommandSpec.create();

  @Override
  public Integer call() {
    List<String> sources = new ArrayList<>();
    Grid grid = files.readGrid(sources::add, command.commandLine().getErr());
    PrintWriter out = command.commandLine().getOut();
    InputSummary understanding = new InputSummary(out, grid.horizon());
    understanding.showGrid(grid, sources);
    out.flush();
    understanding.showFleet(files.readFleet(grid, command.commandLine().getErr()));
    out.flush();
    return CommandLine.ExitCode.OK;
  }
}
