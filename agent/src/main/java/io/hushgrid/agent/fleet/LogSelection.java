package io.hushgrid.agent.fleet;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Which rows of a charging log count, and to which dates they are moved. */
final class LogSelection {
  private static final int MOST_SHOWN = 30;

  private final Table table;
  private final Map<Integer, String> wanted = new HashMap<>();
  private final Set<String> passedOver = new TreeSet<>();
  private final ZoneId zone;
  private final long days;
  private boolean found;

  LogSelection(Table table, FleetOptions options, Horizon horizon) {
    this.table = table;
    options
        .where()
        .forEach(
            (header, text) ->
                wanted.put(
                    table
                        .header()
                        .require(
                            header,
                            problem -> BadInputException.in(table.name(), "--where: " + problem)),
                    text.strip()));
    zone = horizon.zone();
    LocalDate first = options.firstDay();
    days =
        first == null
            ? 0
            : ChronoUnit.DAYS.between(first, LocalDate.ofInstant(horizon.start(), zone));
  }

  /**
   * Takes note of a row, and says whether it counts. A damaged one does, so that it is reported.
   */
  boolean takes(Row row) {
    if (row.fault() != null) {
      return true;
    }
    boolean all = true;
    for (Map.Entry<Integer, String> one : wanted.entrySet()) {
      String text = row.cell(one.getKey()).strip();
      all &= text.equals(one.getValue());
      if (passedOver.size() < MOST_SHOWN) {
        passedOver.add(text);
      }
    }
    found |= all;
    return all;
  }

  /** Refuses a choice of rows that leaves none. */
  void requireSome() {
    if (!found && !wanted.isEmpty()) {
      throw BadInputException.in(
          table.name(), "--where: no row has that; the rows have " + Wording.list(passedOver));
    }
  }

  /** A time on its new date, at the same time of day in the horizon's zone. */
  Instant moved(Instant time) {
    return days == 0 ? time : time.atZone(zone).plusDays(days).toInstant();
  }

  /** Whether weekdays stay weekdays. */
  boolean keepsWeekdays() {
    return days % 7 == 0;
  }
}
