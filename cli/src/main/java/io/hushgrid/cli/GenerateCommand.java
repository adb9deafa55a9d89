package io.hushgrid.cli;

import io.hushgrid.bench.InstanceFiles;
import io.hushgrid.bench.Printing;
import io.hushgrid.cli.output.OutputFolder;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.ProblemKind;
import io.hushgrid.problems.Trading;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "generate", description = "Writes a random problem as grid.json and fleet.json.")
final class GenerateCommand extends Printing implements Callable<Integer> {
  private static final String GRID = "grid.json";
  private static final String FLEET = "fleet.json";

  @Parameters(
      paramLabel = "KIND",
      description =
          "microgrid (the paper's), evs (cars under a peak price), island (cars and two generators), neighbourhood (ideal homes with PV), homes (real ones, with heat pumps and fuses) or feeder (such homes under a network).")
  String kind = "";

  @Option(
      names = "--agents",
      paramLabel = "N",
      description = "How many agents. Default: ${DEFAULT-VALUE}.")
  int agents = 100;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same files. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--day",
      paramLabel = "DATE",
      description = "The day on which the horizon starts. Default: ${DEFAULT-VALUE}.")
  LocalDate day = Instance.DEFAULT_DAY;

  @Option(names = "--losses", description = "Give a neighbourhood's tanks and batteries losses.")
  boolean losses;

  @Option(
      names = "--position",
      description = "Add a flow that was bought a day ahead, as a commitment.")
  boolean position;

  @Option(names = "--tariffs", description = "Give each household a tariff of its own.")
  boolean tariffs;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write the two files.")
  Path out = Path.of("");

  @Mixin ChargerOptions chargers = new ChargerOptions();

  @Override
  public Integer call() throws IOException {
    Instance instance = generate().withRules(chargers.rules());
    if ((position || tariffs) && instance.grid().connection() == null) {
      throw new BadInputException(
          "--position and --tariffs: this kind has no connection; leave them out");
    }
    instance = position ? Trading.withPosition(instance) : instance;
    instance = tariffs ? Trading.withTariffs(instance) : instance;
    try (OutputFolder folder = new OutputFolder(out, List.of(FLEET, GRID))) {
      InstanceFiles.writeGrid(instance, folder.draft(GRID));
      InstanceFiles.writeFleet(instance, folder.draft(FLEET));
      folder.publish();
    }
    out().printf("Wrote %s and %s%n", out.resolve(GRID), out.resolve(FLEET));
    return ExitStatus.OK;
  }

  private Instance generate() {
    if (agents < 2 || agents > Cohort.MAX_SIZE) {
      throw new BadInputException(
          "--agents: a fleet has 2 to " + Cohort.MAX_SIZE + " agents, not " + agents);
    }
    if (losses && List.of("microgrid", "evs", "island").contains(kind)) {
      throw new BadInputException(
          "--losses: only a neighbourhood has tanks and batteries; leave it out");
    }
    if (chargers.rules() != null && kind.equals("microgrid")) {
      throw new BadInputException(
          "--min-kw and --max-starts: a microgrid has no cars; leave them out");
    }
    String refusal =
        "'"
            + kind
            + "' is no kind of problem; use microgrid, evs, island, neighbourhood, homes or feeder";
    return ProblemKind.named(kind.equals("neighborhood") ? "neighbourhood" : kind)
        .orElseThrow(() -> new BadInputException(refusal))
        .generate(agents, seed, day, losses);
  }
}
