package io.hushgrid.series.source;

import io.hushgrid.series.shape.DataPublisher;
import io.hushgrid.series.shape.TimeHeaders;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.RowZones;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.DateOrder;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Stamp;
import io.hushgrid.series.time.Zones;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say when each row of a series holds: one for the date, and maybe a clock and an
 * end.
 */
final class TimeColumns {
  // The hour that comes twice may be marked, as in 02X or 3B.
  private static final Pattern NUMBER = Pattern.compile("(\\d{1,3})[XAB*]?");

  private final Table table;
  private final Set<Integer> all = new TreeSet<>();
  private final List<Integer> dates;
  private final int date;
  private final int clock;
  private final int hour;
  private final int interval;
  private final int endDate;
  private final int endClock;
  private final boolean narrowRanges;

  /** A column by which rows are chosen numbers no periods: its rows are then all of one period. */
  TimeColumns(Table table, @Nullable String named, IntPredicate chosenBy) {
    this.table = table;
    dates = table.columns(column -> TimeHeaders.holdsDates(table, column));
    List<Integer> clocks = table.columns(column -> table.isMostly(column, Span::isClock));
    all.addAll(dates);
    all.addAll(clocks);
    date = named == null ? choose() : table.require(named, "mend timeColumn");
    narrowRanges = Span.areNarrowRanges(table.sample(date));
    boolean timed = hasClock(date);
    clock = timed ? -1 : first(clocks, column -> !isEnd(column), first(clocks, column -> true, -1));
    int hours =
        timed || clock >= 0
            ? -1
            : numbering(
                name -> TimeHeaders.isHour(name) || TimeHeaders.isHalfHour(name), any -> false);
    boolean datesRepeat = Set.copyOf(table.sample(date)).size() < table.sample(date).size();
    int periods =
        timed || clock >= 0 || !datesRepeat ? -1 : numbering(TimeHeaders::isPeriod, chosenBy);
    hour = hours < 0 ? periods : hours;
    interval = TimeHeaders.isHour(table.header().name(hours)) ? periods : -1;
    endDate =
        first(
            dates,
            column ->
                column != date
                    && isEnd(column)
                    && !isEnd(date)
                    && Objects.equals(zoneOf(column), zoneOf(date)),
            -1);
    endClock = first(clocks, column -> column != clock && isEnd(column), -1);
    all.add(date);
    all.add(hour);
    all.add(interval);
  }

  /** Whether a column holds times of any kind, and so no values. */
  boolean includes(int column) {
    return all.contains(column);
  }

  /** The headers that the times stand under. */
  String name() {
    return IntStream.of(date, clock, hour, interval)
        .filter(column -> column >= 0)
        .mapToObj(table.header()::name)
        .collect(Collectors.joining(" + "));
  }

  /** Whether the headers say that the only time of a row is its end. */
  boolean areEnds() {
    return hour < 0 && isEnd(clock < 0 ? date : clock);
  }

  /** Whether the rows are numbered within their day, and have no clock. */
  boolean areNumbered() {
    return hour >= 0;
  }

  /** The header over the numbers of the rows within their day. */
  String numbersHeader() {
    return table.header().name(hour);
  }

  /**
   * The header of another column that is marked as ends and shows the very same times, or null.
   *
   * @param zone the zone of times that name none
   */
  @Nullable String sameAsEnds(ZoneId zone) {
    List<Row> rows = table.layout().sample();
    for (int other : table.columns(column -> hour < 0 && column != date && isEnd(column))) {
      boolean numbered = TimeHeaders.isHour(table.header().name(other));
      if ((numbered || dates.contains(other))
          && rows.stream().filter(row -> endsAlike(row, other, zone)).count() * 2 > rows.size()) {
        return table.header().name(other);
      }
    }
    return null;
  }

  private boolean endsAlike(Row row, int other, ZoneId zone) {
    Stamp own = Stamp.parse(text(row));
    if (own == null) {
      return false;
    }
    if (!dates.contains(other)) {
      int number = number(row, other);
      LocalDateTime time = own.likely();
      return number > 0 && time.getMinute() == 0 && number % 24 == time.getHour();
    }
    Stamp end = Stamp.parse(row.cell(other));
    ZoneId otherZone = Objects.requireNonNullElse(zoneOf(other), zone);
    return end != null
        && own.hasTime()
        && Stream.of(DateOrder.values())
            .anyMatch(
                order -> {
                  Instant instant = own.instant(order, zone);
                  return instant != null && instant.equals(end.instant(order, otherZone));
                });
  }

  /**
   * The zones of the rows.
   *
   * @param given the zone that the user gave
   * @param fallback the zone where the file does not say either
   */
  RowZones zones(@Nullable ZoneId given, ZoneId fallback) {
    return RowZones.of(
        table,
        Math.max(date, Math.max(clock, hour)),
        name(),
        given,
        Objects.requireNonNullElse(titleZone(), fallback));
  }

  /** The zone that the titles give for the times, if any. */
  private @Nullable ZoneId titleZone() {
    String titles = table.titles();
    String subject =
        Pattern.quote(table.header().name(date))
            + " in|time(?:stamp)?s(?: are)? in|time ?zone|zeitzone";
    Matcher said = Pattern.compile("(?i)\\b(?:" + subject + ")[:= ]+([\\w/+:-]+)").matcher(titles);
    ZoneId named = said.find() ? Zones.inCell(said.group(1)) : null;
    said =
        Pattern.compile("(?i)\\b(?:hours(?:.ending)?|time(?:stamp)?s) (?:are|in) (.{1,50})")
            .matcher(titles);
    return named == null && said.find() ? Zones.inHeader(said.group(1)) : named;
  }

  /** The text of a row's time. */
  String text(Row row) {
    String bare = DataPublisher.unmarked(row.cell(date));
    String text = narrowRanges ? Span.widen(bare) : bare;
    return clock < 0 ? text : dateOf(text) + " " + Span.widen(row.cell(clock));
  }

  /** A row's number within its day, or -1. */
  int hour(Row row) {
    return number(row, hour);
  }

  /** A row's number within its hour, or -1. */
  int interval(Row row) {
    return number(row, interval);
  }

  private static int number(Row row, int column) {
    Matcher number = NUMBER.matcher(row.cell(column));
    return number.matches() ? Integer.parseInt(number.group(1)) : -1;
  }

  /** A row's time, or null where it has none that can be read. */
  @Nullable Span span(Row row) {
    Span span = Span.parse(text(row));
    if (span == null || (hour >= 0 && hour(row) < 0) || (clock >= 0 && !span.start().hasTime())) {
      return null;
    }
    if (span.end() != null) {
      return span;
    }
    Stamp end = endDate < 0 ? span.start() : Stamp.parse(row.cell(endDate));
    if (end != null && endClock >= 0) {
      return new Span(span.start(), end.at(row.cell(endClock)));
    }
    return new Span(span.start(), endDate < 0 ? null : end);
  }

  // A spreadsheet may save a column of dates with a time of midnight.
  private static String dateOf(String text) {
    return text.replaceFirst("[T ]0?0:00(:00)?$", "");
  }

  // Of several clocks for the same moment, one with offsets or in UTC has no repeated hour.
  private int choose() {
    if (dates.isEmpty()) {
      throw table.refuse(
          "no column holds times; write them as 2024-05-12 13:00, or name the column with timeColumn");
    }
    Comparator<Integer> preference =
        Comparator.<Integer, Boolean>comparing(column -> isEnd(column))
            .thenComparing(column -> TimeHeaders.isOfPublication(table.header().name(column)))
            .thenComparing(column -> !hasClock(column))
            .thenComparing(column -> !isAbsolute(column));
    return Collections.min(dates, preference);
  }

  private int numbering(Predicate<String> header, IntPredicate leftOut) {
    return first(
        table.columns(column -> header.test(table.header().name(column)) && !leftOut.test(column)),
        column -> table.isMostly(column, NUMBER.asMatchPredicate()),
        -1);
  }

  private boolean hasClock(int column) {
    return starts(column).anyMatch(Stamp::isPastMidnight);
  }

  private boolean isAbsolute(int column) {
    return zoneOf(column) instanceof ZoneOffset
        || starts(column).allMatch(stamp -> stamp.zone() != null);
  }

  private Stream<Stamp> starts(int column) {
    return table.sample(column).stream().map(Span::parse).filter(Objects::nonNull).map(Span::start);
  }

  private @Nullable ZoneId zoneOf(int column) {
    return Zones.inHeader(table.header().name(column));
  }

  private boolean isEnd(int column) {
    String name = table.header().name(column);
    return TimeHeaders.isEnd(name)
        || (!TimeHeaders.isStart(name) && TimeHeaders.isEnd(table.header().fullName(column)));
  }

  private static int first(List<Integer> columns, Predicate<Integer> test, int fallback) {
    return columns.stream().filter(test).findFirst().orElse(fallback);
  }
}
