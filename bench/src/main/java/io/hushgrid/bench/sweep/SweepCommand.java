package io.hushgrid.bench.sweep;

import io.hushgrid.bench.Printing;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.sweep.Recipe;
import io.hushgrid.problems.sweep.Tag;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Plans many small problems of every kind, and judges each against the centralised model. */
@Command(
    name = "sweep",
    description =
        "Plans seeded small problems of every kind, and judges each against the centralised model.")
public final class SweepCommand extends Printing implements Callable<Integer> {
  /** So many seeds in a row without the wanted tags show that those exclude each other. */
  private static final int MOST_SKIPPED = 100_000;

  @Parameters(
      paramLabel = "SEED",
      arity = "0..*",
      description = "These problems, in place of --count and --first-seed.")
  List<Long> seeds = new ArrayList<>();

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "How many problems. Default: ${DEFAULT-VALUE}.")
  int count = 100;

  @Option(
      names = "--first-seed",
      paramLabel = "SEED",
      description = "Where to begin. Default: ${DEFAULT-VALUE}.")
  long firstSeed = 1;

  @Option(
      names = "--only",
      paramLabel = "TAG",
      split = ",",
      description = "Only problems with all of these tags.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write each miss as a folder with grid.json, fleet.json and expected.json.")
  @Nullable Path folder;

  @Option(
      names = "--verbose",
      description = "A line for every problem, and not only for the misses.")
  boolean verbose;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Problems at once. Default: one for each core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "As for run. Default: ${DEFAULT-VALUE}.")
  String method = Method.AUTO.label();

  @Option(
      names = "--protocol",
      paramLabel = "1|2|3",
      description = "As for run. Default: ${DEFAULT-VALUE}.")
  int protocol = Protocol.LATEST.number();

  @Option(
      names = "--roles",
      description =
          "Go through the real roles in memory, with keys and masks, in place of plain sums.")
  boolean roles;

  @Option(
      names = "--stop-after",
      paramLabel = "SECONDS",
      description = "The time limit of each run. Default: ${DEFAULT-VALUE}.")
  int stopAfter = 120;

  @Option(
      names = "--judge-for",
      paramLabel = "SECONDS",
      description =
          "The time limit of each centralised model with integers. Default: ${DEFAULT-VALUE}.")
  long judgeFor = References.USUAL_LIMIT.toSeconds();

  @Option(
      names = "--keep",
      paramLabel = "FILE",
      description = "Keep the centralised results in this file, for later sweeps.")
  @Nullable Path keep;

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    if (count < 1 || threads < 1 || stopAfter < 1 || judgeFor < 1) {
      throw new BadInputException(
          "--count, --threads, --stop-after and --judge-for must be at least 1");
    }
    Terms terms = terms();
    References references = new References(Duration.ofSeconds(judgeFor), keep);
    List<Callable<Swept>> tasks =
        recipes().stream()
            .<Callable<Swept>>map(recipe -> () -> sweep(recipe, terms, references))
            .toList();
    if (folder != null) {
      try {
        Files.createDirectories(folder);
      } catch (IOException e) {
        throw new BadInputException("--out: cannot make the folder " + folder, e);
      }
    }
    out().println(Swept.HEADER);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    List<Swept> all = new ArrayList<>();
    try {
      for (Future<Swept> done : pool.invokeAll(tasks)) {
        all.add(done.get());
      }
    } finally {
      pool.shutdownNow();
    }
    SweepSummary summary = new SweepSummary(all);
    summary.print(out());
    return summary.holds() ? 0 : 1;
  }

  private Terms terms() {
    Protocol version = new Protocol(protocol);
    if (!version.isSpoken()) {
      throw new BadInputException("--protocol: give one of " + Protocol.SPOKEN);
    }
    return LocalRun.defaultTerms(named("--method", method, Method.values(), Method::label))
        .withProtocol(version)
        .withTimeLimit(Duration.ofSeconds(stopAfter));
  }

  private List<Recipe> recipes() {
    List<Tag> wanted =
        only.stream().map(label -> named("--only", label, Tag.values(), Tag::label)).toList();
    List<Recipe> recipes = new ArrayList<>();
    seeds.stream()
        .map(Recipe::of)
        .filter(recipe -> recipe.tags().containsAll(wanted))
        .forEach(recipes::add);
    int skipped = 0;
    for (long seed = firstSeed;
        seeds.isEmpty() && recipes.size() < count && skipped < MOST_SKIPPED;
        seed++) {
      Recipe recipe = Recipe.of(seed);
      skipped++;
      if (recipe.tags().containsAll(wanted)) {
        recipes.add(recipe);
        skipped = 0;
      }
    }
    if (recipes.isEmpty()) {
      throw new BadInputException("--only: no problem has all of " + String.join(", ", only));
    }
    return recipes;
  }

  private static <T> T named(String option, String given, T[] known, Function<T, String> label) {
    return Stream.of(known)
        .filter(one -> label.apply(one).equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    option
                        + ": '"
                        + given
                        + "' is none of "
                        + Stream.of(known).map(label).collect(Collectors.joining(", "))));
  }

  private Swept sweep(Recipe recipe, Terms terms, References references)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    long plannerNanos = 0;
    Instance instance = null;
    Claim claim = null;
    Judgement judgement;
    try {
      instance = recipe.instance();
      long planning = System.nanoTime();
      try {
        claim = roles ? Claim.throughRoles(instance, terms) : Claim.onPlainSums(instance, terms);
      } finally {
        plannerNanos = System.nanoTime() - planning;
      }
      judgement = Judge.of(instance, claim, terms.gap(), references);
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      judgement = Swept.error(e);
    }
    Swept swept =
        new Swept(
            recipe,
            claim,
            judgement,
            plannerNanos / 1e9,
            (System.nanoTime() - began - plannerNanos) / 1e9);
    boolean missed = swept.grade() != Grade.PASS;
    if (verbose || missed) {
      out().println(swept.line());
    }
    if (missed && folder != null && instance != null) {
      swept.write(instance, folder);
    }
    return swept;
  }
}
