package io.hushgrid.series.source;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.ZoneColumn;
import io.hushgrid.series.time.DateOrder;
import io.hushgrid.series.time.Dates;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Stamp;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Places the rows of a series in time. It sees every row once, to settle the order of day and month
 * and the file's direction, and then places them in the same order.
 */
final class Timeline {
  private static final String ORDER_MEND = "set dateOrder to day-first or month-first";

  private final String file;
  private final TimeColumns columns;
  private final ZoneId zone;
  private final Horizon horizon;
  private final Dates dates;
  private final @Nullable ZoneColumn zones;
  private final List<NumberedRows> numbered;
  private final List<Map<LocalDate, Integer>> overlapEnds =
      List.of(new HashMap<>(), new HashMap<>());
  private final Map<LocalDateTime, Integer> repeats = new HashMap<>();
  private final long[] forward = new long[2];
  private final long[] backward = new long[2];
  private @Nullable Stamp previous;
  private boolean withinDays;
  private boolean opensDays;
  private boolean closesDays;
  private boolean ends;
  private DateOrder order = DateOrder.DAY_FIRST;

  Timeline(
      String file, TimeColumns columns, ZoneId zone, @Nullable ZoneColumn zones, Horizon horizon) {
    this.file = file;
    this.columns = columns;
    this.zone = zone;
    this.horizon = horizon;
    this.dates = new Dates(file);
    this.zones = zones;
    this.numbered = List.of(new NumberedRows(columns), new NumberedRows(columns));
  }

  void see(Row row, Span span) {
    dates.see(span.start(), row.line(), columns.text(row));
    int number = columns.hour(row);
    withinDays |= span.start().isPastMidnight() || number >= 0;
    opensDays |= !span.start().isPastMidnight();
    closesDays |= span.start().closesDay();
    for (DateOrder reading : DateOrder.values()) {
      LocalDateTime before = previous == null ? null : previous.local(reading);
      LocalDateTime now = span.start().local(reading);
      if (now != null && number >= 0) {
        numbered.get(index(reading)).see(now.toLocalDate(), number);
      } else if (now != null && endsOverlap(now)) {
        overlapEnds.get(index(reading)).merge(now.toLocalDate(), 1, Integer::sum);
      }
      if (before != null && now != null && !now.equals(before)) {
        (now.isAfter(before) ? forward : backward)[index(reading)]++;
      }
    }
    previous = span.start();
  }

  /** Ends the first reading. */
  void settle(@Nullable DateOrder given, @Nullable Boolean givenEnds) {
    DateOrder shown = withinDays ? dates.unbrokenOrder() : null;
    // ENTSO-E heads its times "MTU", and puts the day first.
    if (shown == null && dates.isInDoubt() && columns.name().startsWith("MTU (")) {
      shown = DateOrder.DAY_FIRST;
    }
    order = dates.settle(given == null ? shown : given, ORDER_MEND);
    numbered.get(index(order)).settle(file);
    // Days that run to 24:00 and never show 00:00 are told by the ends of their rows.
    ends = givenEnds == null ? columns.areEnds() || (closesDays && !opensDays) : givenEnds;
  }

  /** Whether the only time of a row is its end, once settled. */
  boolean timesAreEnds() {
    return ends;
  }

  /** The row as a piece, or null for an empty row in the hour that the clocks skip. */
  @Nullable Piece place(Row row, Span span, double value) {
    LocalDateTime local = requireNonNull(span.start().local(order));
    ZoneId own = Objects.requireNonNullElse(span.start().zone(), zone(row, local));
    int number = columns.hour(row);
    if (number >= 0) {
      return placeNumbered(row, local, own, number, value);
    }
    if (ends
        && span.end() == null
        && span.start().zone() == null
        && overlapEnds.get(index(order)).getOrDefault(local.toLocalDate(), 0) > 1) {
      // The repeated hour is closed twice by one time, so each end is on the clock of its row.
      long end = onClock(row, local.minusSeconds(1), own).plusSeconds(1).toInstant().toEpochMilli();
      return new Piece(end, end, value, row.line());
    }
    int offsets = own.getRules().getValidOffsets(local).size();
    if (offsets == 0 && span.start().hasTime() && Double.isNaN(value)) {
      return null;
    }
    if (offsets == 0 && span.start().hasTime() && !ends) {
      throw BadInputException.at(
          file,
          row.line(),
          local
              + " does not exist in "
              + own
              + ", where the clocks skip it; set zone to the file's own, such as UTC or +01:00, or remove the row");
    }
    ZonedDateTime start = onClock(row, local, own);
    long millis = start.toInstant().toEpochMilli();
    return new Piece(millis, millis + length(start, span.end(), offsets == 2), value, row.line());
  }

  private Piece placeNumbered(
      Row row, LocalDateTime midnight, ZoneId own, int number, double value) {
    NumberedRows rows = numbered.get(index(order));
    ZonedDateTime start =
        rows.countsElapsedTime(midnight.toLocalDate())
            ? midnight.atZone(own).plus(rows.start(number))
            : onClock(row, midnight.plus(rows.start(number)), own);
    long millis = start.toInstant().toEpochMilli();
    return new Piece(millis, millis + rows.length().toMillis(), value, row.line());
  }

  // Where a row agrees with the region, the region is kept: the row's end may lie past a change.
  private ZoneId zone(Row row, LocalDateTime local) {
    ZoneId named = zones == null ? zone : zones.zone(row, zone);
    return named instanceof ZoneOffset offset && zone.getRules().isValidOffset(local, offset)
        ? zone
        : named;
  }

  private boolean endsOverlap(LocalDateTime local) {
    ZoneOffsetTransition change =
        local.getMinute() == 0 ? zone.getRules().getTransition(local.minusSeconds(1)) : null;
    return change != null && change.isOverlap() && change.getDateTimeBefore().equals(local);
  }

  private ZonedDateTime onClock(Row row, LocalDateTime local, ZoneId own) {
    return own.getRules().getValidOffsets(local).size() == 2
        ? repeated(row, local.atZone(own))
        : local.atZone(own);
  }

  private ZonedDateTime repeated(Row row, ZonedDateTime summer) {
    long ahead = forward[index(order)];
    long back = backward[index(order)];
    boolean needed =
        summer.toInstant().isBefore(horizon.end())
            && summer.plusHours(2).toInstant().isAfter(horizon.start());
    if (needed && Math.min(ahead, back) > 1 + (ahead + back) / 5) {
      throw BadInputException.at(
          file,
          row.line(),
          summer.toLocalDateTime()
              + " comes twice in "
              + summer.getZone()
              + ", and the rows are in no order that tells which is which; sort them or give offsets");
    }
    boolean first = repeats.merge(summer.toLocalDateTime(), 1, Integer::sum) == 1;
    return first == (ahead >= back) ? summer : summer.withLaterOffsetAtOverlap();
  }

  /**
   * A row's length in milliseconds; 0 where its end is absent or, as some publishers have it,
   * wrong.
   */
  private long length(ZonedDateTime start, @Nullable Stamp end, boolean repeated) {
    LocalDateTime local = end == null ? null : end.local(order);
    if (end == null || local == null) {
      return 0;
    }
    ZoneId own = repeated ? start.getOffset() : start.getZone();
    long seconds =
        Duration.between(start, local.atZone(Objects.requireNonNullElse(end.zone(), own)))
            .toSeconds();
    // Some publishers end a row at its last second or minute.
    if (seconds % 60 == 59) {
      seconds += 1;
    } else if (seconds % 900 == 840) {
      seconds += 60;
    }
    // A range such as 23:00 - 00:00 ends on the next day.
    if (seconds < 0 && local.equals(start.toLocalDate().atStartOfDay())) {
      seconds = Duration.between(start, local.plusDays(1).atZone(own)).toSeconds();
    }
    return Math.max(0, seconds) * 1000;
  }

  private static int index(DateOrder order) {
    return order == DateOrder.DAY_FIRST ? 0 : 1;
  }
}
