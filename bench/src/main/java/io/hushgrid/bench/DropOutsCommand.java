package io.hushgrid.bench;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.RunFailure;
import io.hushgrid.planning.PlainRun;
import io.hushgrid.problems.Homes;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * From a few hundred homes on, rounds grow only slowly with a fleet, so a street answers for the
 * large one. Each of the large one's agents vanishes by chance, which spoils the round and costs
 * its block.
 */
@Command(
    name = "drop-outs",
    description =
        "Simulates the rounds that a large fleet of real homes needs when its agents vanish by chance.")
final class DropOutsCommand extends Printing implements Runnable {
  private static final int STREET = 200;
  private static final int FEEDER = 300;

  @Option(
      names = "--agents",
      paramLabel = "N",
      description = "The large fleet's size. Default: ${DEFAULT-VALUE}.")
  int agents = 1_000_000;

  @Option(
      names = "--chances",
      paramLabel = "P",
      split = ",",
      defaultValue = "0,1e-7,3e-7,1e-6",
      description = "That one agent vanishes in one round. Default: ${DEFAULT-VALUE}.")
  List<Double> chances = new ArrayList<>();

  @Option(
      names = "--repeats",
      paramLabel = "COUNT",
      description = "Runs at each chance or round, with seeds from 1. Default: ${DEFAULT-VALUE}.")
  int repeats = 5;

  @Option(
      names = "--block-in",
      paramLabel = "ROUND",
      split = ",",
      description =
          "In place of chances: one of a feeder's three transformers loses a block of cars in this round. Counts the rounds after it, with and without the sums of the other two.")
  List<Integer> blockIn = new ArrayList<>();

  @Override
  public void run() {
    if (blockIn.isEmpty()) {
      byChance();
    } else if (repeats < 1 || blockIn.stream().anyMatch(round -> round < 1)) {
      throw new BadInputException("--repeats and each of --block-in must be at least 1");
    } else {
      blockIn.forEach(this::afterOneBlock);
    }
  }

  private void afterOneBlock(int round) {
    List<Integer> keeping = new ArrayList<>();
    List<Integer> forgetting = new ArrayList<>();
    for (int seed = 1; seed <= repeats; seed++) {
      Instance feeder = Homes.feeder(FEEDER, seed, Instance.DEFAULT_DAY).carsAlone();
      roundsAfter(round, feeder, Protocol.V3).ifPresent(keeping::add);
      roundsAfter(round, feeder, Protocol.V2).ifPresent(forgetting::add);
    }
    if (keeping.isEmpty()) {
      out().printf(Locale.ROOT, "round %d: every run had ended before it%n", round);
      return;
    }
    out()
        .printf(
            Locale.ROOT,
            "round %d, in %d runs: %s more rounds with the other nodes' sums, %d in all; %s without, %d in all%n",
            round,
            keeping.size(),
            Spread.of(keeping, Integer::intValue),
            keeping.stream().mapToInt(Integer::intValue).sum(),
            Spread.of(forgetting, Integer::intValue),
            forgetting.stream().mapToInt(Integer::intValue).sum());
  }

  /** Nothing if the run has ended before that round. */
  private static OptionalInt roundsAfter(int lostRound, Instance feeder, Protocol protocol) {
    Terms terms = LocalRun.defaultTerms(Method.CHAIN).withProtocol(protocol);
    Instance left =
        new Instance(
            feeder.grid(), feeder.households().subList(Authority.DEFAULT_BLOCK_SIZE, FEEDER));
    AtomicInteger round = new AtomicInteger();
    PlainRun run =
        new PlainRun(
            feeder.grid(),
            feeder.plainHouseholds(terms),
            terms,
            null,
            () ->
                round.incrementAndGet() == lostRound
                    ? Optional.of(left.plainHouseholds(terms))
                    : Optional.empty());
    if (run.adopted().filter(adopt -> adopt.status() == Status.OPTIMAL).isEmpty()) {
      throw new RunFailure("no optimal plan was found");
    }
    return run.lostRounds() == 0 ? OptionalInt.empty() : OptionalInt.of(round.get() - lostRound);
  }

  private void byChance() {
    if (agents < 1
        || repeats < 1
        || !chances.stream().allMatch(chance -> chance >= 0 && chance < 1)) {
      throw new BadInputException(
          "--agents and --repeats must be at least 1, and each of --chances from 0 to below 1");
    }
    out()
        .printf(
            Locale.ROOT,
            "%,d agents; a run is given up after %d lost rounds%n",
            agents,
            PlainRun.MOST_LOST_ROUNDS);
    for (double chance : chances) {
      Terms terms = LocalRun.defaultTerms(Method.AUTO);
      List<PlainRun> runs = new ArrayList<>();
      double[] leftOut = new double[repeats];
      for (int seed = 1; seed <= repeats; seed++) {
        Instance street = Homes.street(STREET, seed, Instance.DEFAULT_DAY);
        SplittableRandom random = new SplittableRandom(seed);
        int run = seed - 1;
        runs.add(
            new PlainRun(
                street.grid(),
                street.plainHouseholds(terms),
                terms,
                null,
                () -> {
                  int vanished = vanishing(chance, random);
                  leftOut[run] += vanished * Authority.DEFAULT_BLOCK_SIZE;
                  return vanished > 0
                      ? Optional.of(street.plainHouseholds(terms))
                      : Optional.empty();
                }));
      }
      out()
          .printf(
              Locale.ROOT,
              "  chance %.0e: %d of %d runs found a plan; %s rounds, %s of them lost; %s agents left out%n",
              chance,
              runs.stream().filter(run -> run.adopted().isPresent()).count(),
              repeats,
              Spread.of(runs, run -> run.answers().size() + run.lostRounds()),
              Spread.of(runs, PlainRun::lostRounds),
              Spread.of(Arrays.stream(leftOut)));
    }
  }

  private int vanishing(double chance, SplittableRandom random) {
    return (int) random.doubles(agents).filter(sample -> sample < chance).count();
  }
}
