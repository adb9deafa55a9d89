package io.hushgrid.agent.fleet;

import static java.util.Objects.requireNonNull;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.FileTables;
import io.hushgrid.series.shape.SerialDates;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.RowZones;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Stamp;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where a charging log keeps each field. */
final class LogColumns {
  private static final List<String> FIELDS =
      List.of("agent", "arrival", "departure", "energyKwh", "maxKw");

  /** A time in one column, or a date and a clock in two; the clock is -1 if there is none. */
  record Time(int date, int clock, String name, RowZones zones) {
    String text(Row row) {
      return clock < 0 ? row.cell(date) : row.cell(date) + " " + row.cell(clock);
    }

    @Nullable Stamp stamp(Row row) {
      Stamp stamp = Stamp.parse(row.cell(date));
      return stamp == null || clock < 0 ? stamp : stamp.at(row.cell(clock));
    }
  }

  private final FleetOptions options;
  private final ZoneId zone;
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final Table table;

  /**
   * Finds the table that has the log's headers.
   *
   * @param zone the zone of times of which neither the options nor the file say more
   */
  LogColumns(TextSource source, FleetOptions options, ZoneId zone, Choices choices) {
    this.options = options;
    this.zone = zone;
    FIELDS.forEach(field -> headers.put(field, field));
    options.columns().forEach(this::rename);
    Table written =
        new FileTables(source, headers.values())
            .choose(options.sheet(), headers.values(), "--sheet");
    List<Integer> times =
        Stream.of("arrival", "departure")
            .map(field -> header(field).replaceFirst("(?s)\\+.*", ""))
            .flatMap(date -> written.header().search(date).stream())
            .toList();
    table = SerialDates.spelled(written, times::contains, choices);
  }

  private void rename(String key, String header) {
    String field = FIELDS.stream().filter(key.strip()::equalsIgnoreCase).findAny().orElse(null);
    if (field == null) {
      throw new BadInputException(
          "--columns: unknown field " + Wording.quote(key) + "; " + Wording.suggest(key, FIELDS));
    }
    if (header.isBlank()) {
      throw new BadInputException(
          "--columns: " + field + " has no header; write " + field + "=HEADER");
    }
    headers.put(field, header);
  }

  private String header(String field) {
    return requireNonNull(headers.get(field));
  }

  /** The table, with its times in writing. */
  Table table() {
    return table;
  }

  /** The column of the power; -1 where {@code --max-kw} stands in for it. */
  int power() {
    boolean standsIn =
        options.maxKw() != null
            && header("maxKw").equals("maxKw")
            && table.header().find("maxKw").isEmpty();
    return standsIn ? -1 : column("maxKw");
  }

  Time time(String field) {
    String name = header(field);
    List<Integer> found = table.header().find(name);
    int plus = name.indexOf('+');
    if (found.isEmpty() && plus > 0) {
      return time(column(field, name.substring(0, plus)), column(field, name.substring(plus + 1)));
    }
    List<Integer> clocks =
        found.stream().filter(column -> table.isMostly(column, Stamp::isClock)).toList();
    if (found.size() == 2 && clocks.size() == 1) {
      return time(found.get(0) + found.get(1) - clocks.get(0), clocks.get(0));
    }
    int date = column(field, name);
    List<Stamp> stamps =
        table.sample(date).stream().map(Stamp::parse).filter(Objects::nonNull).toList();
    // A spreadsheet may save a column of dates with a time of midnight.
    boolean onlyDates = !stamps.isEmpty() && stamps.stream().noneMatch(Stamp::isPastMidnight);
    if (onlyDates && table.isMostly(date + 1, Stamp::isClock)) {
      return time(date, date + 1);
    }
    if (clocks.isEmpty() && (stamps.isEmpty() || stamps.stream().anyMatch(Stamp::hasTime))) {
      return time(date, -1);
    }
    throw refuse(
        field,
        table.quoted(date)
            + " holds only dates or only times of day; name both columns with --columns "
            + field
            + "=DATE+TIME");
  }

  private Time time(int date, int clock) {
    String name = table.header().name(date) + (clock < 0 ? "" : " + " + table.header().name(clock));
    return new Time(
        date, clock, name, RowZones.of(table, Math.max(date, clock), name, options.zone(), zone));
  }

  int column(String field) {
    return column(field, header(field));
  }

  private int column(String field, String name) {
    String mend =
        "; name it with --columns "
            + field
            + "=HEADER"
            + (field.equals("maxKw") ? ", or give --max-kw" : "");
    return table.header().require(name, problem -> refuse(field, problem + mend));
  }

  private BadInputException refuse(String field, String problem) {
    return BadInputException.at(
        table.name(), Math.max(1, table.header().line()), field + ": " + problem);
  }
}
