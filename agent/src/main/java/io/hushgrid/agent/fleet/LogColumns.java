package io.hushgrid.agent.fleet;

import static java.util.Objects.requireNonNull;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.FileTables;
import io.hushgrid.series.shape.SerialDates;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Stamp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a charging log keeps each field. */
record LogColumns(int agent, Time arrival, Time departure, int energy, int power) {
  static final List<String> FIELDS = List.of("agent", "arrival", "departure", "energyKwh", "maxKw");

  /** A time in one column, or a date and a clock in two; the clock is -1 if there is none. */
  record Time(int date, int clock) {
    String text(Row row) {
      return clock < 0 ? row.cell(date) : row.cell(date) + " " + row.cell(clock);
    }

    @Nullable Stamp stamp(Row row) {
      Stamp stamp = Stamp.parse(row.cell(date));
      return stamp == null || clock < 0 ? stamp : stamp.at(row.cell(clock));
    }

    String name(Header header) {
      return header.name(date) + (clock < 0 ? "" : " + " + header.name(clock));
    }
  }

  /** The header that each field goes by. */
  static Map<String, String> names(FleetOptions options) {
    Map<String, String> names = new LinkedHashMap<>();
    FIELDS.forEach(field -> names.put(field, field));
    options
        .columns()
        .forEach(
            (key, header) -> {
              String field =
                  FIELDS.stream()
                      .filter(key.strip()::equalsIgnoreCase)
                      .findAny()
                      .orElseThrow(
                          () ->
                              new BadInputException(
                                  "--columns: unknown field "
                                      + Wording.quote(key)
                                      + "; "
                                      + Wording.suggest(key, FIELDS)));
              if (header.isBlank()) {
                throw new BadInputException(
                    "--columns: " + field + " has no header; write " + field + "=HEADER");
              }
              names.put(field, header);
            });
    return names;
  }

  /** The table of a file that has the log's headers, with its times in writing. */
  static Table table(TextSource source, FleetOptions options, Choices choices) {
    Map<String, String> names = names(options);
    Table table =
        new FileTables(source, names.values()).choose(options.sheet(), names.values(), "--sheet");
    List<Integer> times =
        Stream.of("arrival", "departure")
            .flatMap(
                field ->
                    table
                        .header()
                        .search(requireNonNull(names.get(field)).replaceFirst("(?s)\\+.*", ""))
                        .stream())
            .toList();
    return SerialDates.spelled(table, times::contains, choices);
  }

  static LogColumns find(Table table, FleetOptions options) {
    Map<String, String> names = names(options);
    Function<String, String> nameOf = field -> requireNonNull(names.get(field));
    String power = nameOf.apply("maxKw");
    boolean standsIn =
        options.maxKw() != null && power.equals("maxKw") && table.header().find(power).isEmpty();
    return new LogColumns(
        column(table, "agent", nameOf.apply("agent")),
        time(table, "arrival", nameOf.apply("arrival")),
        time(table, "departure", nameOf.apply("departure")),
        column(table, "energyKwh", nameOf.apply("energyKwh")),
        standsIn ? -1 : column(table, "maxKw", power));
  }

  private static Time time(Table table, String field, String name) {
    List<Integer> found = table.header().find(name);
    int plus = name.indexOf('+');
    if (found.isEmpty() && plus > 0) {
      return new Time(
          column(table, field, name.substring(0, plus)),
          column(table, field, name.substring(plus + 1)));
    }
    List<Integer> clocks =
        found.stream().filter(column -> table.isMostly(column, Stamp::isClock)).toList();
    if (found.size() == 2 && clocks.size() == 1) {
      return new Time(found.get(0) + found.get(1) - clocks.get(0), clocks.get(0));
    }
    int date = column(table, field, name);
    List<Stamp> stamps =
        table.sample(date).stream().map(Stamp::parse).filter(Objects::nonNull).toList();
    // A spreadsheet may save a column of dates with a time of midnight.
    boolean onlyDates = !stamps.isEmpty() && stamps.stream().noneMatch(Stamp::isPastMidnight);
    if (onlyDates && table.isMostly(date + 1, Stamp::isClock)) {
      return new Time(date, date + 1);
    }
    if (clocks.isEmpty() && (stamps.isEmpty() || stamps.stream().anyMatch(Stamp::hasTime))) {
      return new Time(date, -1);
    }
    throw refuse(
        table,
        field,
        Wording.quote(table.header().name(date))
            + " holds only dates or only times of day; name both columns with --columns "
            + field
            + "=DATE+TIME");
  }

  private static int column(Table table, String field, String name) {
    String mend =
        "; name it with --columns "
            + field
            + "=HEADER"
            + (field.equals("maxKw") ? ", or give --max-kw" : "");
    return table.header().require(name, problem -> refuse(table, field, problem + mend));
  }

  private static BadInputException refuse(Table table, String field, String problem) {
    return BadInputException.at(
        table.name(), Math.max(1, table.header().line()), field + ": " + problem);
  }
}
