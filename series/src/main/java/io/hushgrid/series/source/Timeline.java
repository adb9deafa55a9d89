package io.hushgrid.series.source;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.DataPublisher;
import io.hushgrid.series.shape.TimeHeaders;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.RowZones;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.DateOrder;
import io.hushgrid.series.time.Dates;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Stamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Places the rows of a series in time. It sees every row once, to settle the order of day and month
 * and the file's direction, and then places them in the same order.
 */
final class Timeline {
  private static final String ORDER_MEND = "set dateOrder to day-first or month-first";

  private final Table table;
  private final TimeColumns columns;
  private final ZoneId zone;
  private final Horizon horizon;
  private final DataPublisher publisher;
  private final SeriesSpec spec;

  private final Dates dates;
  private final RowZones zones;
  private final Map<DateOrder, SeenTimes> seen = new EnumMap<>(DateOrder.class);
  private final Map<LocalDateTime, Integer> repeats = new HashMap<>();
  private @Nullable ZoneId lastZone;
  private boolean withinDays;
  private boolean opensDays;
  private boolean closesDays;
  private boolean ends;
  private boolean ownZones = true;
  private boolean ownEnds;
  private DateOrder order = DateOrder.DAY_FIRST;

  Timeline(
      Table table, TimeColumns columns, DataPublisher publisher, SeriesSpec spec, Horizon horizon) {
    this.table = table;
    this.columns = columns;
    // A date with numbered rows has no clock, so what a publisher does with its clocks does not
    // apply.
    this.publisher =
        columns.areNumbered() && publisher.times() != DataPublisher.Times.AS_THE_FILE_SHOWS
            ? DataPublisher.UNKNOWN
            : publisher;
    this.spec = spec;
    this.horizon = horizon;
    this.dates = new Dates(table.name());
    this.zones =
        columns.zones(
            spec.zone(), Objects.requireNonNullElse(this.publisher.zone(), horizon.zone()));
    this.zone = zones.usual();
    for (DateOrder each : DateOrder.values()) {
      seen.put(each, new SeenTimes(columns, zone));
    }
  }

  void see(Row row, Span span) {
    dates.see(span.start(), row.line(), columns.text(row));
    int number = columns.hour(row);
    withinDays |= span.start().isPastMidnight() || number >= 0;
    opensDays |= !span.start().isPastMidnight();
    closesDays |= span.start().closesDay();
    ownZones &= span.start().zone() != null;
    ownEnds |= span.end() != null;
    lastZone = span.start().zone();
    seen.forEach(
        (each, times) -> times.see(span.start().local(each), number, columns.interval(row)));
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
    seen().numbered().settle(table.name(), publisher, choices);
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
    ZoneId written = Objects.requireNonNullElse(lastZone, zone);
    boolean ended = !ownEnds && seen().endWholeDays(written, horizon.zone());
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
        + (ownZones ? " with their offsets" : zones.describe());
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
      throw table.refuse(
          row,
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
        && seen().endOverlapTwice(local.toLocalDate())) {
      // The repeated hour is closed twice by one time, so each end is on the clock of its row.
      long end = onClock(row, local.minusSeconds(1), own).plusSeconds(1).toInstant().toEpochMilli();
      return new Piece(end, end, Double.NaN, row.line());
    }
    int offsets = own.getRules().getValidOffsets(local).size();
    if (offsets == 0 && span.start().hasTime() && empty) {
      return null;
    }
    if (offsets == 0 && span.start().hasTime() && !ends) {
      throw table.refuse(
          row,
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
    NumberedRows rows = seen().numbered();
    Duration named = rows.start(number, columns.interval(row));
    if (named == null) {
      throw table.refuse(
          row,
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
    ZoneId named = zones.zone(row);
    return named instanceof ZoneOffset offset && zone.getRules().isValidOffset(local, offset)
        ? zone
        : named;
  }

  private ZonedDateTime onClock(Row row, LocalDateTime local, ZoneId own) {
    return own.getRules().getValidOffsets(local).size() == 2
        ? repeated(row, local.atZone(own))
        : local.atZone(own);
  }

  private ZonedDateTime repeated(Row row, ZonedDateTime summer) {

    boolean needed =
        summer.toInstant().isBefore(horizon.end())
            && summer.plusHours(2).toInstant().isAfter(horizon.start());
    if (needed && !seen().areSorted()) {
      throw table.refuse(
          row,
          summer.toLocalDateTime()
              + " comes twice in "
              + summer.getZone()
              + ", and the rows are in no order that tells which is which; sort them or give offsets");
    }
    boolean first = repeats.merge(summer.toLocalDateTime(), 1, Integer::sum) == 1;
    return first == seen().runForward() ? summer : summer.withLaterOffsetAtOverlap();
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

  private SeenTimes seen() {
    return requireNonNull(seen.get(order));
  }
}
