package io.hushgrid.cli;

import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.problems.Homes;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Neighbourhood;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Terms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Plans a made-up street of homes. It needs no arguments.")
final class DemoCommand implements Callable<Integer> {
  private static final int HOMES = 100;
  private static final double SIX_AMPS_KW = 1.4;
  private static final int MAX_STARTS = 3;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write the results. Default: ${DEFAULT-VALUE}.")
  Path out = Path.of("out");

  @Option(
      names = "--losses",
      description =
          "Where newton cannot be used and the homes are ideal ones, give their tanks and batteries losses.")
  boolean losses;

  @Mixin RunOptions planning = new RunOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Terms terms = planning.termsOptions.terms();
    boolean real =
        terms.protocol().hasNewton()
            && (terms.method() == Method.AUTO || terms.method() == Method.NEWTON);
    return planning.plan(
        () ->
            real
                ? Homes.street(HOMES, 1, Instance.DEFAULT_DAY)
                    .withRules(ChargerRules.of(SIX_AMPS_KW, MAX_STARTS))
                : Neighbourhood.generate(HOMES, 1, Instance.DEFAULT_DAY, losses),
        out);
  }
}
