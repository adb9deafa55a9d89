package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.DataPublisher;
import io.hushgrid.series.shape.TimeHeaders;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.table.ZoneColumn;
import io.hushgrid.series.time.DateOrder;
import io.hushgrid.series.time.Dates;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Stamp;
import java.time.Duration;
import java.time.Instant;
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
import java.util.stream.Stream;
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
  private final DataPublisher publisher;
  private final SeriesSpec spec;
  private final String clock;
  private final List<WholeDays> wholeDays = List.of(new WholeDays(), new WholeDays());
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
  private boolean ownZones = true;
  private boolean ownEnds;
  private DateOrder order = DateOrder.DAY_FIRST;

  Timeline(
      Table table, TimeColumns columns, DataPublisher publisher, SeriesSpec spec, Horizon horizon) {
    this.file = table.name();
    this.columns = columns;
    // A date with numbered rows has no clock, so what a publisher does with its clocks does not
    // apply.
    this.publisher =
        columns.areNumbered() && publisher.times() != DataPublisher.Times.AS_THE_FILE_SHOWS
            ? DataPublisher.UNKNOWN
            : publisher;
    this.spec = spec;
    this.horizon = horizon;
    this.dates = new Dates(file);
    ZoneId stated = spec.zone() == null ? columns.headerZone() : spec.zone();
    this.zones = stated == null ? columns.zoneColumn() : null;
    this.zone =
        Stream.of(stated, columns.titleZone(), this.publisher.zone())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(horizon.zone());
    this.clock =
        zones == null
            ? " in " + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone)
            : zones.describe(table.header());
    this.numbered = List.of(new NumberedRows(columns), new NumberedRows(columns));
  }

  void see(Row row, Span span) {
    dates.see(span.start(), row.line(), columns.text(row));
    int number = columns.hour(row);
    withinDays |= span.start().isPastMidnight() || number >= 0;
    opensDays |= !span.start().isPastMidnight();
    closesDays |= span.start().closesDay();
    ownZones &= span.start().zone() != null;
    ownEnds |= span.end() != null;
    for (DateOrder reading : DateOrder.values()) {
      LocalDateTime before = previous == null ? null : previous.local(reading);
      LocalDateTime now = span.start().local(reading);
      if (now != null && number >= 0) {
        numbered.get(index(reading)).see(now.toLocalDate(), number, columns.interval(row));
      } else if (now != null) {
        wholeDays.get(index(reading)).see(now);
        overlapEnds
            .get(index(reading))
            .merge(now.toLocalDate(), endsOverlap(now) ? 1 : 0, Integer::sum);
      }
      if (before != null && now != null && !now.equals(before)) {
        (now.isAfter(before) ? forward : backward)[index(reading)]++;
      }
    }
    previous = span.start();
  }

  /** Ends the first reading. */
  void settle(Choices choices) {
    if (!publisher.name().isEmpty()) {
      choices.certain("as " + publisher.name() + " publishes it");
    }
    DateOrder given = spec.dateOrder();
    if (given == null && dates.isInDoubt()) {
      given = publisher.dateOrder();
      if (given == null && withinDays && dates.unbrokenOrder() != null) {
        given = dates.unbrokenOrder();
        choices.guess(
            "the "
                + (given == DateOrder.DAY_FIRST ? "day" : "month")
                + " is taken to come first, as the days then follow one another",
            ORDER_MEND);
      }
    }
    order = dates.settle(given, ORDER_MEND);
    numbered.get(index(order)).settle(file, publisher, choices);
    Boolean stated = spec.timesAreEnds();
    ends = stated == null ? showsEnds(choices) : stated;
  }

  private boolean showsEnds(Choices choices) {
    // Days that run to 24:00 and never show 00:00 are told by the ends of their rows.
    if (columns.areEnds()
        || (closesDays && !opensDays)
        || publisher.times() == DataPublisher.Times.ENDS) {
      return true;
    }
    if (TimeHeaders.isStart(columns.name())
        || spec.valuesAre() == SeriesSpec.Values.TOTALS
        || spec.valuesAre() == SeriesSpec.Values.CHANGES) {
      return false;
    }
    String marked = columns.sameAsEnds(zone);
    if (marked != null) {
      choices.certain("its times are those under " + Wording.quote(marked));
      return true;
    }
    ZoneId written = previous == null ? zone : Objects.requireNonNullElse(previous.zone(), zone);
    boolean ended = !ownEnds && wholeDays.get(index(order)).areEnded(written, horizon.zone());
    if (ended) {
      choices.guess(
          "its times run from one step after midnight to midnight, so each is taken as the end of its row",
          "set timesAre to ends or starts");
    }
    return ended;
  }

  /** Where the times come from, and their zone, once settled. */
  String describe() {
    return (ends ? "ends" : "starts")
        + " from "
        + Wording.quote(columns.name())
        + (ownZones ? " with their offsets" : clock);
  }

  /** Whether a row that cannot be placed may be one that the horizon needs. */
  boolean isNearHorizon(Span span) {
    Instant start = span.start().instant(order, zone);
    Duration before = Duration.ofHours(span.start().hasTime() && !columns.areNumbered() ? 2 : 26);
    return start != null
        && start.isAfter(horizon.start().minus(before))
        && start.isBefore(horizon.end().plus(Duration.ofHours(2)));
  }

  /** Whether the only time of a row is its end, once settled. */
  boolean timesAreEnds() {
    return ends;
  }

  /**
   * The row as a piece with no value yet, or null for an empty row in the hour that the clocks
   * skip.
   */
  @Nullable Piece place(Row row, Span span, boolean empty) {
    LocalDateTime written = span.start().local(order);
    if (written == null) {
      throw BadInputException.at(
          file,
          row.line(),
          Wording.quote(columns.text(row))
              + " has its day and month in another order than the rest; write all dates alike");
    }
    LocalDateTime local =
        publisher.times() == DataPublisher.Times.WITHIN_THEIR_HOUR && written.getMinute() < 15
            ? written.withMinute(0)
            : written;
    ZoneId own = Objects.requireNonNullElse(span.start().zone(), zone(row, local));
    int number = columns.hour(row);
    if (number >= 0) {
      return placeNumbered(row, local, own, number);
    }
    if (ends
        && span.end() == null
        && span.start().zone() == null
        && overlapEnds.get(index(order)).getOrDefault(local.toLocalDate(), 0) > 1) {
      // The repeated hour is closed twice by one time, so each end is on the clock of its row.
      long end = onClock(row, local.minusSeconds(1), own).plusSeconds(1).toInstant().toEpochMilli();
      return new Piece(end, end, Double.NaN, row.line());
    }
    int offsets = own.getRules().getValidOffsets(local).size();
    if (offsets == 0 && span.start().hasTime() && empty) {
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
    return new Piece(
        millis, millis + length(start, span.end(), offsets == 2), Double.NaN, row.line());
  }

  private Piece placeNumbered(Row row, LocalDateTime midnight, ZoneId own, int number) {
    NumberedRows rows = numbered.get(index(order));
    Duration named = rows.start(number, columns.interval(row));
    if (named == null) {
      throw BadInputException.at(
          file,
          row.line(),
          "no day has this row's numbers under " + Wording.quote(columns.name()) + "; mend them");
    }
    Duration since = ends && rows.countsFromZero() ? named.minus(rows.length()) : named;
    ZonedDateTime start =
        rows.countsElapsedTime(midnight.toLocalDate())
            ? midnight.atZone(own).plus(since)
            : onClock(row, midnight.plus(since), own);
    long millis = start.toInstant().toEpochMilli();
    return new Piece(millis, millis + rows.length().toMillis(), Double.NaN, row.line());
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
    long millis =
        Duration.between(start, local.atZone(Objects.requireNonNullElse(end.zone(), own)))
            .toMillis();
    // A range such as 23:00 - 00:00 ends on the next day.
    if (millis < 0 && local.equals(start.toLocalDate().atStartOfDay())) {
      millis = Duration.between(start, local.plusDays(1).atZone(own)).toMillis();
    }
    return Math.max(0, millis);
  }

  private static int index(DateOrder order) {
    return order == DateOrder.DAY_FIRST ? 0 : 1;
  }
}
