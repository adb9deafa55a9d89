package io.hushgrid.bench;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.RunFailure;
import io.hushgrid.planning.PlainRun;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.NextStep;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "rolling",
    description =
        "Counts the rounds of rolling runs, from nothing and from the run before, on plain sums.")
final class RollingCommand extends Printing implements Runnable {
  private static final Terms TERMS = LocalRun.defaultTerms(Method.AUTO);

  @Parameters(
      paramLabel = "INSTANCE",
      arity = "1..*",
      description = "Such as homes:300 or evs:1000.")
  List<String> instances = new ArrayList<>();

  @Option(
      names = "--steps",
      paramLabel = "COUNT",
      description = "How many steps to roll on. Default: ${DEFAULT-VALUE}.")
  int steps = 5;

  @Override
  public void run() {
    if (steps < 1) {
      throw new BadInputException("--steps must be at least 1");
    }
    for (String name : instances) {
      Instance instance = Instances.named(name, 1);
      PlainHouseholds fleet = instance.plainHouseholds(TERMS);
      PlainRun last = play(instance, fleet, null);
      double[] cold = new double[steps];
      double[] warm = new double[steps];
      for (int step = 0; step < steps; step++) {
        instance = NextStep.after(instance, fleet.schedules(), step);
        PlainRun afresh = play(instance, instance.plainHouseholds(TERMS), null);
        fleet = instance.plainHouseholds(TERMS);
        last = play(instance, fleet, last);
        requireSameCost(afresh, last);
        cold[step] = afresh.answers().size();
        warm[step] = last.answers().size();
      }
      out()
          .printf(
              "%s: %s rounds from nothing, %s from the run before; %s times as many%n",
              name,
              Spread.of(Arrays.stream(cold)),
              Spread.of(Arrays.stream(warm)),
              Spread.of(IntStream.range(0, steps).mapToDouble(step -> warm[step] / cold[step])));
    }
  }

  private static PlainRun play(
      Instance instance, PlainHouseholds fleet, @Nullable PlainRun before) {
    PlainRun run =
        new PlainRun(
            instance.grid(),
            fleet,
            TERMS,
            before == null ? null : before.nextWarmStart(),
            Optional::empty);
    if (run.adopted().filter(adopt -> adopt.status() == Status.OPTIMAL).isEmpty()) {
      throw new RunFailure("no optimal plan was found");
    }
    return run;
  }

  private static void requireSameCost(PlainRun cold, PlainRun warm) {
    double cost = cold.adopted().orElseThrow().plan().cost();
    double other = warm.adopted().orElseThrow().plan().cost();
    if (Math.abs(cost - other) > new Gap(2e-6).at(cost)) {
      throw new RunFailure(
          "the plan costs " + cost + " from nothing, but " + other + " from the run before");
    }
  }
}
