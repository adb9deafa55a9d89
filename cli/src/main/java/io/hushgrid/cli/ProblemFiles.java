package io.hushgrid.cli;

import io.hushgrid.agent.fleet.Fleet;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.bench.Printing;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.problems.Instance;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.table.DecimalMark;
import io.hushgrid.series.time.DateOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name a grid file and a fleet file, and say how to read a charging log. */
final class ProblemFiles extends Printing {
  @Option(
      names = "--grid",
      paramLabel = "FILE",
      required = true,
      description = "The operator's problem, in JSON or YAML.")
  Path grid = Path.of("");

  @Option(
      names = "--fleet",
      paramLabel = "FILE",
      required = true,
      description = "The agents' devices, in JSON or YAML, or a log of charges.")
  Path fleet = Path.of("");

  @Option(
      names = "--columns",
      paramLabel = "FIELD=HEADER",
      split = ",",
      description = "A log's headers, such as agent=User_ID,arrival=Start.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--max-kw",
      paramLabel = "KW",
      description = "The power of charges for which a log gives none.")
  @Nullable Double maxKw;

  @Option(
      names = "--fleet-zone",
      paramLabel = "ZONE",
      description = "The zone of the fleet's times that have no offset. Default: the horizon's.")
  @Nullable String zone;

  @Option(
      names = "--date-order",
      paramLabel = "day-first|month-first",
      description = "How to read a log's dates, where none of them shows it.")
  @Nullable String dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "A log's decimal mark, where none of its numbers shows it.")
  @Nullable DecimalMark decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The fleet file's encoding, if it is neither Unicode nor windows-1252.")
  @Nullable Charset encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A log's sheet or JSON list, where several would do.")
  @Nullable String sheet;

  @Option(
      names = "--where",
      paramLabel = "HEADER=TEXT",
      description =
          "Only a log's rows with this text in that column, such as site=Elm. May be repeated.")
  Map<String, String> where = new LinkedHashMap<>();

  @Option(
      names = "--shift-from",
      paramLabel = "DATE",
      description =
          "Move a log's dates, so that this day of it, such as 2019-03-04, is the horizon's first.")
  @Nullable String shiftFrom;

  @Mixin ChargerOptions chargers = new ChargerOptions();

  /** Reads both files, and prints what their readers warn of. */
  Instance read() {
    Grid supply = readGrid(note -> {});
    return new Instance(supply, readFleet(supply).households());
  }

  /** Reads the grid, tells how its series were understood, and prints what was guessed. */
  Grid readGrid(Consumer<String> notes) {
    return GridFile.read(grid, notes, this::warn);
  }

  /** Reads a fleet that is large enough to plan for, and prints what its reader warns of. */
  Fleet readFleet(Grid supply) {
    Fleet agents = FleetFile.read(fleet, supply.horizon(), options()).placedOn(supply);
    agents.warnings().forEach(this::warn);
    return agents.requireAtLeastTwoAgents();
  }

  private @Nullable DateOrder order() {
    if (dateOrder == null) {
      return null;
    }
    return switch (dateOrder) {
      case "day-first" -> DateOrder.DAY_FIRST;
      case "month-first" -> DateOrder.MONTH_FIRST;
      default -> throw new BadInputException("--date-order: give day-first or month-first");
    };
  }

  private @Nullable LocalDate firstDay() {
    try {
      return shiftFrom == null ? null : LocalDate.parse(shiftFrom);
    } catch (DateTimeException e) {
      throw new BadInputException("--shift-from: give a date such as 2019-03-04", e);
    }
  }

  private FleetOptions options() {
    OptionValues.requirePositive("--max-kw", maxKw, "a power");
    try {
      return new FleetOptions(
          columns,
          maxKw,
          zone == null ? null : ZoneId.of(zone),
          order(),
          decimal,
          encoding,
          chargers.rules(),
          sheet,
          where,
          firstDay());
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--fleet-zone: '" + zone + "' is no zone; give one such as Europe/Oslo, UTC or +01:00",
          e);
    }
  }
}
