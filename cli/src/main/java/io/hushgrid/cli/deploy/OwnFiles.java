package io.hushgrid.cli.deploy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.Fleet;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetIds;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.planning.grid.GridWriter;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TelemetryResolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The user's own grid and fleet, in place of the demo's. They stay where they are, and the data
 * folder notes their paths.
 *
 * @param grid The grid file.
 * @param fleet The fleet file.
 */
public record OwnFiles(Path grid, Path fleet) {
  private static final String NOTE = "files";
  private static final String HEAD = "hushgrid files 1";

  /**
   * The files that are named, or else those of the folder's last start. Empty for the demo.
   *
   * @throws BadInputException if only one of the two is known
   */
  public static Optional<OwnFiles> of(Path data, @Nullable Path grid, @Nullable Path fleet)
      throws IOException {
    if (grid != null && fleet != null) {
      return Optional.of(new OwnFiles(grid.toAbsolutePath(), fleet.toAbsolutePath()));
    }
    Path note = data.resolve(NOTE);
    if (!Files.exists(note)) {
      if (grid != null || fleet != null) {
        throw new BadInputException(
            "give --grid and --fleet together; " + data + " then remembers both");
      }
      return Optional.empty();
    }
    List<String> lines = Files.readAllLines(note);
    if (lines.size() != 3 || !lines.get(0).equals(HEAD)) {
      throw new BadInputException(
          note + ": damaged, or of a newer Hushgrid; give --grid and --fleet again");
    }
    return of(
        data,
        grid == null ? Path.of(lines.get(1)) : grid,
        fleet == null ? Path.of(lines.get(2)) : fleet);
  }

  void noteIn(Path data) throws IOException {
    Path draft =
        Files.write(data.resolve(NOTE + ".new"), List.of(HEAD, grid.toString(), fleet.toString()));
    Files.move(draft, data.resolve(NOTE), StandardCopyOption.ATOMIC_MOVE);
  }

  /** Reads both files as {@code run} does, and works out who holds a key. */
  public Contents read(Protocol protocol, Consumer<String> warnings) {
    AtomicBoolean namesReserve = new AtomicBoolean(true);
    Grid supply =
        GridFile.read(
            grid,
            TelemetryResolver.NONE,
            null,
            horizon -> {
              namesReserve.set(false);
              return new double[horizon.periods()];
            },
            warnings);
    Fleet written = FleetFile.read(fleet, supply.horizon(), FleetOptions.NONE);
    Fleet placed = written.placedOn(supply).requireAtLeastTwoAgents();
    placed.warnings().forEach(warnings);
    ObjectNode document = GridWriter.IN_FULL.write(supply);
    if (!namesReserve.get()) {
      // Written out as 0, it would keep the operator from taking the reserve from its last plans.
      document.remove("reserveKwPerAbsentAgent");
    }
    // The agent service goes by the nodes in the file, even those that a grid without a network
    // ignores.
    boolean oneNode =
        written.households().stream()
            .map(Household::node)
            .collect(Collectors.toSet())
            .equals(Set.of(placed.households().get(0).node()));
    return new Contents(
        this,
        supply.horizon(),
        document.toString(),
        SiteMembers.of(
            placed,
            FleetIds.read(fleet, "agent", null).size(),
            oneNode,
            supply.horizon(),
            protocol));
  }

  /**
   * What the files hold.
   *
   * @param files Where they are.
   * @param horizon The grid's.
   * @param gridDocument The grid with its series written out, as the operator's API takes it.
   * @param members Who holds a key.
   */
  public record Contents(
      OwnFiles files, Horizon horizon, String gridDocument, SiteMembers members) {}
}
