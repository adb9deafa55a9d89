package io.hushgrid.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Plans a fleet on a grid, with every role in this process.")
final class RunCommand implements Callable<Integer> {
  @Mixin ProblemFiles files = new ProblemFiles();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write the results.")
  Path out = Path.of("");

  @Mixin RunOptions planning = new RunOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    return planning.plan(files::read, out);
  }
}
