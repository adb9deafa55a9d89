package io.hushgrid.bench;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.agent.fleet.Pooling;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.ProblemKind;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the instance that a name on the command line stands for. */
final class Instances {
  private static final Pattern GENERATED =
      Pattern.compile("([a-z]+):([1-9]\\d{0,6})(?:x([1-9]\\d{0,2}))?(@192)?(?:in([1-9]\\d{0,3}))?");

  private Instances() {}

  /** Generates {@code KIND:AGENTS[xHOUSEHOLDS][@192][inPOOLS]} from a seed, or reads a folder. */
  static Instance named(String name, long seed) {
    Matcher parts = GENERATED.matcher(name);
    ProblemKind kind = parts.matches() ? ProblemKind.named(parts.group(1)).orElse(null) : null;
    if (kind == null) {
      return read(Path.of(name));
    }
    int agents = Integer.parseInt(parts.group(2));
    int each = parts.group(3) == null ? 1 : Integer.parseInt(parts.group(3));
    if (agents < 2 || (parts.group(4) != null && kind != ProblemKind.EVS)) {
      throw new BadInputException("'" + name + "': give at least 2 agents, and @192 for evs only");
    }
    if (each > 1 && kind.hasRealHomes()) {
      throw new BadInputException("'" + name + "': a home has its own fuse, so leave out x" + each);
    }
    Instance generated = kind.generate(agents * each, seed, Instance.DEFAULT_DAY, false);
    List<Household> households = new ArrayList<>();
    for (int n = 0; n < agents; n++) {
      List<Household> homes = generated.households().subList(n * each, (n + 1) * each);
      List<Device> devices = homes.stream().flatMap(home -> home.devices().stream()).toList();
      households.add(new Household("agent-" + n, devices, homes.get(0).node()));
    }
    int pools = parts.group(5) == null ? 0 : Integer.parseInt(parts.group(5));
    return new Instance(
        parts.group(4) == null ? generated.grid() : halvePeriods(generated.grid()),
        pools == 0 ? households : Pooling.ofAtMost((agents + pools - 1) / pools, households));
  }

  private static Instance read(Path folder) {
    Grid grid = GridFile.read(find(folder, "grid.json", "grid.yaml"));
    return new Instance(
        grid,
        FleetFile.read(
                find(folder, "fleet.json", "fleet.yaml", "fleet.csv"),
                grid.horizon(),
                FleetOptions.NONE)
            .requireAtLeastTwoAgents()
            .households());
  }

  private static Path find(Path folder, String... names) {
    return Stream.of(names)
        .map(folder::resolve)
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "'"
                        + folder
                        + "' is no folder with "
                        + String.join(" or ", names)
                        + ", nor a generated instance such as evs:1000"));
  }

  /**
   * The same day in twice as many periods. Cars are given by their times, so they need no change.
   */
  private static Grid halvePeriods(Grid grid) {
    Horizon day = grid.horizon();
    return grid.on(
        new Horizon(day.start(), day.step().dividedBy(2), 2 * day.periods(), day.zone()),
        Instances::twice);
  }

  private static double[] twice(double[] series) {
    return IntStream.range(0, 2 * series.length).mapToDouble(t -> series[t / 2]).toArray();
  }
}
