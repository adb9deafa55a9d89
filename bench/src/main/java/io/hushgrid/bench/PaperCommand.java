package io.hushgrid.bench;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.RunFailure;
import io.hushgrid.planning.PlainRun;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Microgrid;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "paper",
    description =
        "Redoes the paper's table on its random microgrid, for apm and chain, on plain sums.")
final class PaperCommand extends Printing implements Runnable {
  @Option(
      names = "--agents",
      paramLabel = "N",
      split = ",",
      defaultValue = "16,32,64,128,256",
      description = "The fleet sizes. Default: ${DEFAULT-VALUE}.")
  List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--instances",
      paramLabel = "COUNT",
      description = "Instances of each size, with seeds from 1. Default: ${DEFAULT-VALUE}.")
  int instances = 10;

  private record Counts(
      int masterSolves, long projections, int rounds, double costError, double mismatchKw) {}

  @Override
  public void run() {
    if (instances < 1 || sizes.stream().anyMatch(size -> size < 2)) {
      throw new BadInputException(
          "bench paper needs at least one instance, and at least two agents in each");
    }
    out()
        .printf(
            Locale.ROOT,
            "Means over %d instances; the cost error (against the centralised optimum) and the mismatch are the worst.%n",
            instances);
    out()
        .printf(
            Locale.ROOT,
            "%6s  %-6s %13s %12s %9s %11s %12s%n",
            "agents",
            "method",
            "master solves",
            "projections",
            "rounds",
            "cost error",
            "mismatch kW");
    for (int size : sizes) {
      List<Instance> problems =
          IntStream.rangeClosed(1, instances)
              .mapToObj(seed -> Microgrid.generate(size, seed, Instance.DEFAULT_DAY))
              .toList();
      double[] optima =
          problems.stream()
              .mapToDouble(
                  instance ->
                      new CentralModel(instance.grid(), instance.households()).optimum().cost())
              .toArray();
      for (Method method : List.of(Method.APM, Method.CHAIN)) {
        List<Counts> runs =
            IntStream.range(0, instances)
                .mapToObj(i -> count(problems.get(i), method, optima[i]))
                .toList();
        out()
            .printf(
                Locale.ROOT,
                "%6d  %-6s %13.1f %12.0f %9.1f %11.1e %12.1e%n",
                size,
                method.label(),
                mean(runs, Counts::masterSolves),
                mean(runs, run -> (double) run.projections),
                mean(runs, Counts::rounds),
                runs.stream().mapToDouble(Counts::costError).max().orElseThrow(),
                runs.stream().mapToDouble(Counts::mismatchKw).max().orElseThrow());
      }
    }
  }

  private static Counts count(Instance instance, Method method, double optimum) {
    Terms terms = LocalRun.defaultTerms(method);
    PlainRun run = new PlainRun(instance.grid(), instance.plainHouseholds(terms), terms);
    Step.Adopt adopted =
        run.adopted()
            .orElseThrow(() -> new RunFailure(method.label() + " found no plan: " + run.end()));
    Plan plan = adopted.plan();
    List<Answer> answers = run.answers();
    double gap = new Gap(2 * terms.gap()).at(optimum);
    // The paper's plan may be cheaper than any true one, by what its mismatch would cost at the
    // dearest price.
    double dearest =
        instance.grid().generators().get(0).segments().stream()
            .mapToDouble(Segment::costPerKwh)
            .max()
            .orElseThrow();
    double saving =
        method == Method.APM ? instance.households().size() * terms.epsDis() * dearest : 0;
    if (!(plan.cost() <= optimum + gap && plan.cost() >= optimum - gap - saving)) {
      throw new RunFailure(
          method.label() + " costs " + plan.cost() + ", but the centralised optimum is " + optimum);
    }
    return new Counts(
        run.logged(MasterSolved.class).size(),
        answers.stream()
            .filter(answer -> answer.question().stage() == Question.Stage.ITERATION)
            .count(),
        answers.size(),
        Math.abs(plan.cost() - optimum) / optimum,
        adopted.mismatchKw());
  }

  private static double mean(List<Counts> runs, ToDoubleFunction<Counts> count) {
    return runs.stream().mapToDouble(count).average().orElseThrow();
  }
}
