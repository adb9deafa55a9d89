package io.hushgrid.series.source;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.table.ZoneColumn;
import io.hushgrid.series.time.Span;
import io.hushgrid.series.time.Stamp;
import io.hushgrid.series.time.Zones;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say when each row of a series holds: one for the date, and maybe a clock and an
 * end.
 */
final class TimeColumns {
  private static final Pattern END =
      Pattern.compile(
          "(?:(?<!\\p{L})|(?<=\\p{Ll})(?=\\p{Lu}))(?i:end|ending|ende|to|until|till?|stop|bis|fin|slutt?|tot|eind)(?!\\p{Ll})"
              + "|(?i:(?:hour|interval|period|time|date)end(?:ing)?)(?!\\p{Ll})|\\bHE\\b");
  private static final Pattern START = Pattern.compile("(?i)start|begin|from|von|anfang");
  private static final Pattern TIME = Pattern.compile("(?i).*(time|dat[eu]|unix|epoch|zeit).*");
  private static final Pattern HOUR =
      Pattern.compile(
          "(?i)(delivery.?)?(hours?|hr|he|stunde|heure|hora|ora|uur)(.?(end|ending|beginning|number))?( ?\\(.*\\))?");
  private static final Pattern HALF_HOUR = Pattern.compile("(?i)(settlement|trading).?period");

  // New England marks the repeated hour as 02X.
  private static final Pattern NUMBER = Pattern.compile("(\\d\\d?)X?");

  // PVGIS states no zone, and is known by a line of its titles.
  private static final String PVGIS_TITLE = "Radiation database:";
  private static final ZoneOffset AEMO_TIME = ZoneOffset.ofHours(10);

  private final Table table;
  private final Set<Integer> all = new TreeSet<>();
  private final int date;
  private final int clock;
  private final int hour;
  private final int endDate;
  private final int endClock;
  private final boolean narrowRanges;

  TimeColumns(Table table, @Nullable String named) {
    this.table = table;
    List<Integer> dates = columns(this::holdsDates);
    List<Integer> clocks = columns(column -> table.isMostly(column, Span::isClock));
    all.addAll(dates);
    all.addAll(clocks);
    date =
        named == null
            ? choose(dates)
            : table.header().require(named, problem -> refuse(problem + "; mend timeColumn"));
    narrowRanges = Span.areNarrowRanges(table.sample(date));
    boolean timed = hasClock(date);
    clock = timed ? -1 : first(clocks, column -> !isEnd(column), first(clocks, column -> true, -1));
    hour = timed || clock >= 0 ? -1 : first(columns(this::holdsHours), column -> true, -1);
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
  }

  /** Whether a column holds times of any kind, and so no values. */
  boolean includes(int column) {
    return all.contains(column);
  }

  /** The headers that the times stand under. */
  String name() {
    int second = Math.max(clock, hour);
    return table.header().name(date) + (second < 0 ? "" : " + " + table.header().name(second));
  }

  /** Whether the headers say that the only time of a row is its end. */
  boolean areEnds() {
    return hour < 0 && (isEnd(clock < 0 ? date : clock) || areAemos());
  }

  /** Whether rows are numbered by the half hour, and not by the hour. */
  boolean countsHalfHours() {
    return hour >= 0 && HALF_HOUR.matcher(table.header().name(hour)).matches();
  }

  /** The zone that the headers of the times name or imply, if any. */
  @Nullable ZoneId headerZone() {
    return areAemos() ? AEMO_TIME : Zones.inHeader(name());
  }

  /** The zone that the titles give for the times, if any. */
  @Nullable ZoneId titleZone() {
    String titles = table.titles();
    String subject =
        Pattern.quote(table.header().name(date))
            + " in|time(?:stamp)?s(?: are)? in|time ?zone|zeitzone";
    Matcher said = Pattern.compile("(?i)\\b(?:" + subject + ")[:= ]+([\\w/+:-]+)").matcher(titles);
    if (said.find()) {
      return Zones.inCell(said.group(1));
    }
    return titles.contains(PVGIS_TITLE) ? ZoneOffset.UTC : null;
  }

  /** The column that names each row's zone, if any. */
  @Nullable ZoneColumn zoneColumn() {
    return ZoneColumn.beside(table, Math.max(date, Math.max(clock, hour)));
  }

  /** The text of a row's time. */
  String text(Row row) {
    String cell = row.cell(date);
    // ERCOT marks the repeated hour, which the order of the rows tells as well.
    String bare = cell.endsWith(" DST") ? cell.substring(0, cell.lastIndexOf(' ')) : cell;
    String text = narrowRanges ? Span.widen(bare) : bare;
    return clock < 0 ? text : dateOf(text) + " " + Span.widen(row.cell(clock));
  }

  /** A row's number of the hour or half hour, or -1 in a table that numbers neither. */
  int hour(Row row) {
    Matcher number = NUMBER.matcher(row.cell(hour));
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
  private int choose(List<Integer> dates) {
    if (dates.isEmpty()) {
      throw refuse(
          "no column holds times; write them as 2024-05-12 13:00, or name the column with timeColumn");
    }
    Comparator<Integer> preference =
        Comparator.<Integer, Boolean>comparing(column -> isEnd(column))
            .thenComparing(
                column ->
                    table
                        .header()
                        .name(column)
                        .matches("(?i).*(creat|updat|publi|issue|version).*"))
            .thenComparing(column -> !hasClock(column))
            .thenComparing(column -> !isAbsolute(column));
    return Collections.min(dates, preference);
  }

  private boolean holdsDates(int column) {
    boolean digitsOnly = table.isMostly(column, Numbers::isNumber);
    return (!digitsOnly || column == 0 || TIME.matcher(table.header().name(column)).matches())
        && table.isMostly(
            column, cell -> Span.parse(cell) != null || Span.parse(Span.widen(cell)) != null);
  }

  private boolean holdsHours(int column) {
    String name = table.header().name(column);
    return (HOUR.matcher(name).matches() || HALF_HOUR.matcher(name).matches())
        && table.isMostly(column, NUMBER.asMatchPredicate());
  }

  // Australia's market operator gives each interval's end, on a clock with no summer time.
  private boolean areAemos() {
    return table.header().name(date).matches("SETTLEMENTDATE|INTERVAL_DATETIME") && hasClock(date);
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
    return END.matcher(name).find() && !START.matcher(name).find();
  }

  private List<Integer> columns(Predicate<Integer> test) {
    return IntStream.range(0, table.header().names().size()).boxed().filter(test).toList();
  }

  private static int first(List<Integer> columns, Predicate<Integer> test, int fallback) {
    return columns.stream().filter(test).findFirst().orElse(fallback);
  }

  private BadInputException refuse(String problem) {
    return new BadInputException(table.name() + ": " + problem);
  }
}
