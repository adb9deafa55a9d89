package io.hushgrid.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Plans a fleet on a grid, with every role in this process.")
final class RunCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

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
    CommandLine console = requireNonNull(spec).commandLine();
    return planning.plan(() -> files.read(console.getErr()), out, console);
  }
}
