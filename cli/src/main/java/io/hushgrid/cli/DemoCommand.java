package io.hushgrid.cli;

import static java.util.Objects.requireNonNull;

import io.hushgrid.local.generate.Instance;
import io.hushgrid.local.generate.Neighbourhood;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Plans a made-up neighbourhood. It needs no arguments.")
final class DemoCommand implements Callable<Integer> {
  private static final int HOMES = 100;

  @Spec @Nullable CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write the results. Default: ${DEFAULT-VALUE}.")
  Path out = Path.of("out");

  @Option(names = "--losses", description = "Give the tanks and batteries losses.")
  boolean losses;

  @Mixin RunOptions planning = new RunOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    return planning.plan(
        () -> Neighbourhood.generate(HOMES, 1, Instance.DEFAULT_DAY, losses),
        out,
        requireNonNull(spec).commandLine());
  }
}
