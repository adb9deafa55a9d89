package io.hushgrid.series.shape;

import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run of columns, one for each hour or shorter period of a day.
 *
 * @param from The first of them.
 * @param labels Each one's number, or its time of day.
 * @param kind A header for those labels.
 */
record HourColumns(int from, List<String> labels, String kind) {
  private static final int FEWEST = 23;
  private static final String CLOCKS = "Time of day";
  private static final Pattern UNIT = Pattern.compile(" ?[(\\[][^()\\[\\]]*+[)\\]]$");
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)([\\p{L} _.#-]{0,20}+)(\\d{1,3}) ?(?:[abx*]|h)?");
  private static final Pattern OF_TIME =
      Pattern.compile(
          "(?iu)(?:|h[ebhr]?|hours?|stunde|heure|h?ora|uur|period[oe]?|p|sp|q|qh|interval|int|[kmg]wh?)"
              + "[ _.#-]*(?:end(?:ing)?|beginning)?[ _.#-]*");

  static boolean areIn(List<String> names) {
    return in(names) != null;
  }

  static @Nullable HourColumns in(List<String> names) {
    List<String> bare =
        names.size() < FEWEST
            ? List.of()
            : names.stream().map(name -> UNIT.matcher(name).replaceFirst("")).toList();
    for (int from = 0; from + FEWEST <= bare.size(); from++) {
      List<String> rest = bare.subList(from, bare.size());
      HourColumns found = Span.isClock(rest.get(0)) ? clocks(from, rest) : numbers(from, rest);
      if (found != null && found.labels.size() >= FEWEST) {
        return found;
      }
    }
    return null;
  }

  private static HourColumns clocks(int from, List<String> names) {
    List<String> labels = new ArrayList<>(names.stream().takeWhile(Span::isClock).toList());
    if (fallsAt(labels, labels.size() - 1)) {
      labels.set(
          labels.size() - 1,
          labels.get(labels.size() - 1).replaceFirst("(?i)^(0?0:00(:00)?|12(:00)? ?am)$", "24:00"));
    }
    return new HourColumns(from, labels, CLOCKS);
  }

  /** Whether a label is most of a day earlier than the one before it. */
  private static boolean fallsAt(List<String> clocks, int i) {
    return i > 0
        && Span.sinceMidnight(clocks.get(i - 1)).minus(Span.sinceMidnight(clocks.get(i))).toHours()
            > 12;
  }

  // The numbers count up from 0 or 1, and only the hour that the clocks repeat may stand twice.
  private static @Nullable HourColumns numbers(int from, List<String> names) {
    Matcher first = NUMBERED.matcher(names.get(0));
    if (!first.matches()
        || Integer.parseInt(first.group(2)) > 1
        || !OF_TIME.matcher(first.group(1)).matches()) {
      return null;
    }
    String prefix = first.group(1);
    List<String> labels = new ArrayList<>();
    int last = Integer.parseInt(first.group(2)) - 1;
    for (String name : names) {
      Matcher label = NUMBERED.matcher(name);
      int number =
          label.matches() && label.group(1).equals(prefix) ? Integer.parseInt(label.group(2)) : -2;
      boolean repeated =
          number == last
              && number > 0
              && !labels.subList(0, labels.size() - 1).contains(Integer.toString(number));
      if (number != last + 1 && !repeated) {
        break;
      }
      labels.add(Integer.toString(number));
      last = number;
    }
    String hours = prefix.matches("(?i)hb.*|.*beginning.*") ? "Hour beginning" : "Hour";
    return new HourColumns(
        from,
        labels,
        last > 25 ? "Period" : prefix.matches("(?i)he\\W*|.*end.*") ? "Hour ending" : hours);
  }

  /** What the one column of values is called once the table is turned. */
  String valuesName(Header header) {
    return header.name(from) + " … " + header.name(from + labels.size() - 1);
  }

  /**
   * The table with one row for each filled cell of these columns, dated by its titles if need be.
   */
  Table turned(Table table, Choices choices) {
    if (kind.equals(CLOCKS)
        && IntStream.range(0, labels.size()).anyMatch(i -> fallsAt(labels, i))) {
      throw table.refuse(
          "its columns of hours pass midnight, so their dates are not clear; give each row one calendar day");
    }
    Header header = table.header();
    List<Integer> others = table.columns(column -> column < from || column >= from + labels.size());
    List<String> date =
        others.stream().anyMatch(column -> table.isMostly(column, Span::isOne))
            ? List.of()
            : List.of(titleDate(table));
    List<String> names = new ArrayList<>(others.stream().map(header::name).toList());
    date.forEach(day -> names.add("Date of the titles"));
    names.addAll(List.of(kind, valuesName(header)));
    choices.certain("one column for each " + (kind.startsWith("Hour") ? "hour" : "period"));
    return table.reshaped(
        table.layout().titles(),
        new Header(header.line(), names),
        row ->
            IntStream.range(0, labels.size())
                .filter(i -> !Numbers.isMissing(row.cell(from + i)))
                .mapToObj(
                    i ->
                        row.with(
                            Stream.of(
                                    others.stream().map(row::cell).toList(),
                                    date,
                                    List.of(labels.get(i), row.cell(from + i)))
                                .flatMap(List::stream)
                                .toList()))
                .toList());
  }

  private static String titleDate(Table table) {
    List<String> cells =
        table.layout().titles().stream().flatMap(row -> row.cells().stream()).toList();
    List<String> dates =
        cells.stream()
            .flatMap(
                cell ->
                    Span.isOne(cell)
                        ? Stream.of(cell)
                        : Arrays.stream(cell.split("[\\s:]+")).filter(Span::isOne))
            .distinct()
            .toList();
    if (dates.size() != 1) {
      throw table.refuse(
          "it has a column for each hour, but "
              + (dates.isEmpty() ? "no date" : "its titles have the dates " + Wording.list(dates))
              + "; add a column of dates");
    }
    return dates.get(0);
  }
}
