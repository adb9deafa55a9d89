package io.hushgrid.bench;

import static java.util.Objects.requireNonNull;

import io.hushgrid.bench.sweep.SweepCommand;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.RunFailure;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the whole protocol over Kafka beside its rivals, on the same instances. */
@Command(
    name = "bench",
    description =
        "Measures the default method over Kafka against the paper's method, a centralised model and bare Kafka.",
    subcommands = {
      PaperCommand.class,
      RollingCommand.class,
      DropOutsCommand.class,
      SweepCommand.class,
      TrialCommand.class
    })
public final class BenchCommand extends Printing implements Callable<Integer> {
  enum Rival {
    APM,
    CENTRAL,
    NONE
  }

  @Parameters(
      paramLabel = "INSTANCE",
      arity = "0..*",
      description =
          "A folder with a grid and a fleet file, or KIND:N, with a kind that generate knows. In evs:1000x100 each agent holds 100 cars; evs:1000@192 has 192 periods, and evs:1000in5 has 5 pools. Default: microgrid:256 evs:1000.")
  List<String> instances = new ArrayList<>();

  @Option(
      names = "--rivals",
      paramLabel = "apm,central|none",
      split = ",",
      defaultValue = "central",
      description = "Whom to measure beside the floor. Default: ${DEFAULT-VALUE}.")
  List<Rival> rivals = new ArrayList<>();

  @Option(
      names = "--back-ends",
      paramLabel = "NAME",
      split = ",",
      description =
          "Which of ${COMPLETION-CANDIDATES} the centralised model may use. Default: all that fit.")
  List<BackEnd> backEnds = new ArrayList<>();

  @Option(
      names = "--repeats",
      paramLabel = "COUNT",
      description =
          "Trials of each; a generated instance takes seeds from 1. Default: ${DEFAULT-VALUE}.")
  int repeats = 3;

  @Option(
      names = "--stop-after",
      paramLabel = "SECONDS",
      description =
          "When to stop a rival, and give its ratio as 'more than'. Default: ${DEFAULT-VALUE}.")
  int stopAfter = 900;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (repeats < 1 || stopAfter < 1) {
      throw new BadInputException("--repeats and --stop-after must be at least 1");
    }
    List<String> names = instances.isEmpty() ? List.of("microgrid:256", "evs:1000") : instances;
    List<List<BackEnd>> fitting = names.stream().map(this::backEndsFor).toList();
    out()
        .printf(
            Locale.ROOT,
            "Medians of %d trials, with their range; %d cores, Java %s%n",
            repeats,
            Runtime.getRuntime().availableProcessors(),
            Runtime.version());
    List<Comparison> done = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      done.add(compare(names.get(i), fitting.get(i)));
      done.get(i).print(done.get(0));
    }
    return 0;
  }

  /** Reading every instance first also refuses a bad one before any trial. */
  private List<BackEnd> backEndsFor(String name) {
    Instance instance = Instances.named(name, 1);
    List<BackEnd> fitting =
        TrialCommand.rivalOf(new Instance(instance.grid(), instance.households().subList(0, 2)))
            .backEnds()
            .stream()
            .filter(backEnd -> backEnds.isEmpty() || backEnds.contains(backEnd))
            .toList();
    if (fitting.isEmpty()) {
      throw new BadInputException(
          "--back-ends: none of them can solve " + name + "; leave the option out");
    }
    return fitting;
  }

  private Comparison compare(String name, List<BackEnd> fitting)
      throws IOException, InterruptedException {
    Comparison comparison = new Comparison(name, out());
    for (int seed = 1; seed <= repeats; seed++) {
      Trial ours = trial(Method.AUTO, name, seed, LocalRun.DEADLINE);
      if (!ours.finished()) {
        throw new RunFailure("no optimal plan was found for " + name + "; 'hushgrid run' says why");
      }
      comparison.ours.add(ours);
      if (rivals.contains(Rival.APM)) {
        Trial apm = trial(Method.APM, name, seed, Duration.ofSeconds(stopAfter));
        if (!apm.finished() && apm.seconds() < stopAfter) {
          throw new BadInputException(
              "--rivals: apm cannot serve the devices of " + name + "; leave it out");
        }
        comparison.apm.add(apm);
      }
      if (rivals.contains(Rival.CENTRAL)) {
        List<BackEnd> entrants = comparison.fastest == null ? fitting : List.of(comparison.fastest);
        race(comparison, entrants, seed, ours.cost());
      }
    }
    return comparison;
  }

  /**
   * Each back end gets as long as the fastest so far took, and must reach the same cost as ours.
   */
  private void race(Comparison comparison, List<BackEnd> entrants, int seed, double cost)
      throws IOException, InterruptedException {
    Trial best = null;
    for (BackEnd backEnd : entrants) {
      Duration limit =
          Duration.ofSeconds(
              best != null && best.finished() ? (long) Math.ceil(best.seconds()) : stopAfter);
      Trial trial = trial(backEnd, comparison.instance, seed, limit);
      if (trial.finished() && Math.abs(trial.cost() - cost) > new Gap(1e-5).at(cost)) {
        throw new RunFailure(
            "%s gives %s for %s, but ours is %s"
                .formatted(backEnd, trial.cost(), comparison.instance, cost));
      }
      if (best == null
          || (trial.finished() && (!best.finished() || trial.seconds() < best.seconds()))) {
        best = trial;
        comparison.fastest = trial.finished() ? backEnd : comparison.fastest;
      }
    }
    comparison.central.add(requireNonNull(best));
  }

  private Trial trial(Enum<?> contender, String name, int seed, Duration limit)
      throws IOException, InterruptedException {
    Trial trial = TrialCommand.inOwnProcess(contender, name, seed, limit);
    err()
        .printf(
            Locale.ROOT,
            "%s, trial %d, %s: %s%.2f s%n",
            name,
            seed,
            contender.name().toLowerCase(Locale.ROOT),
            trial.finished() ? "" : "stopped after ",
            trial.seconds());
    return trial;
  }
}
