package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A known series over three local days, written in a shape that a seed picks. */
final class WrittenSeries {
  private static final List<String> FIRST_DAYS =
      List.of("2024-05-13", "2024-03-29", "2024-10-25", "2024-12-30");

  private enum Times {
    STARTS,
    ENDS,
    UNMARKED_ENDS,
    RANGE,
    OFFSETS,
    EPOCH,
    SERIAL,
    PERIODS,
    HOUR_AND_INTERVAL,
    SPLIT,
    WIDE
  }

  final Horizon horizon;
  final double[] expected;
  final byte[] file;
  final String options;

  private final Random random;
  private final Times times;
  private final int minutes;
  private final DateTimeFormatter dates;

  WrittenSeries(long seed) throws IOException {
    random = new Random(seed);
    times = pick(List.of(Times.values()));
    minutes = pick(List.of(15, 30, 60));
    dates =
        DateTimeFormatter.ofPattern(
            pick(List.of("yyyy-MM-dd", "dd.MM.yyyy", "MM/dd/yyyy", "d MMM yyyy")), Locale.ENGLISH);
    ZonedDateTime first = LocalDate.parse(pick(FIRST_DAYS)).atStartOfDay(SeriesFiles.BERLIN);
    int count = (int) Duration.between(first, first.plusDays(3)).toMinutes() / minutes;
    horizon =
        new Horizon(first.toInstant(), Duration.ofMinutes(minutes), count, SeriesFiles.BERLIN);
    expected = random.ints(count, 1, 4000).mapToDouble(hundredths -> hundredths / 100.0).toArray();
    String unit = pick(List.of("kW", "W", "kWh", "Wh"));
    boolean totals =
        unit.endsWith("h")
            && List.of(Times.OFFSETS, Times.EPOCH, Times.SERIAL).contains(times)
            && random.nextBoolean();
    double factor = (unit.startsWith("k") ? 1 : 1000) * (unit.endsWith("h") ? minutes / 60.0 : 1);
    List<List<Object>> rows =
        times == Times.WIDE ? wide(first, factor) : narrow(first, unit, factor, totals);
    options = times == Times.WIDE ? "unit: " + unit : totals ? "valuesAre: totals" : "";
    file = packed(saved(rows));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private List<List<Object>> narrow(
      ZonedDateTime first, String unit, double factor, boolean totals) {
    List<List<Object>> rows = new ArrayList<>();
    boolean unitColumn = random.nextBoolean();
    double total = 5000 * factor;
    for (int i = 0; i < expected.length + (totals ? 1 : 0); i++) {
      Map<String, Object> cells = timeCells(first.plusMinutes((long) i * minutes));
      double value = i < expected.length ? expected[i] * factor : 0;
      cells.put(unitColumn ? "Value" : "Value_" + unit, totals ? total : value);
      cells.put(unitColumn ? "Unit" : "Quality", unitColumn ? unit : "measured");
      total += value;
      if (rows.isEmpty()) {
        rows.add(List.copyOf(cells.keySet()));
      }
      rows.add(List.copyOf(cells.values()));
    }
    return rows;
  }

  private Map<String, Object> timeCells(ZonedDateTime start) {
    ZonedDateTime end = start.plusMinutes(minutes);
    long sinceMidnight = Duration.between(start.truncatedTo(ChronoUnit.DAYS), start).toMinutes();
    List<Object> cells =
        switch (times) {
          case STARTS -> List.of("Time", start.toLocalDateTime());
          case ENDS -> List.of("Interval end", end.toLocalDateTime());
          case UNMARKED_ENDS -> List.of("Time", end.toLocalDateTime());
          case RANGE ->
              List.of(
                  "From",
                  start.toOffsetDateTime().toString(),
                  "To",
                  end.minusSeconds(1).toOffsetDateTime().toString());
          case OFFSETS -> List.of("Time", start.toOffsetDateTime().toString());
          case EPOCH -> List.of("timestamp", start.toInstant().toEpochMilli());
          case SERIAL ->
              List.of(
                  "Date",
                  Duration.between(LocalDateTime.parse("1899-12-30T00:00"), start.toLocalDateTime())
                          .toMinutes()
                      / 1440.0);
          case HOUR_AND_INTERVAL ->
              List.of(
                  "Date",
                  dates.format(start),
                  "Hour",
                  start.getHour() + 1,
                  "Interval",
                  start.getMinute() / minutes + 1);
          case SPLIT ->
              List.of(
                  "Day",
                  start.getDayOfMonth(),
                  "Month",
                  start.getMonthValue(),
                  "Year",
                  start.getYear(),
                  "Hour",
                  start.getHour(),
                  "Minute",
                  start.getMinute());
          default -> List.of("Date", dates.format(start), "Period", sinceMidnight / minutes + 1);
        };
    Map<String, Object> named = new LinkedHashMap<>();
    for (int i = 0; i < cells.size(); i += 2) {
      named.put(cells.get(i).toString(), cells.get(i + 1));
    }
    return named;
  }

  private List<List<Object>> wide(ZonedDateTime first, double factor) {
    Map<String, List<Object>> rows = new LinkedHashMap<>();
    String prefix = pick(List.of("", "H", "Period "));
    rows.put("Date", new ArrayList<>(List.of("Date")));
    IntStream.rangeClosed(1, 25 * 60 / minutes)
        .forEach(number -> rows.get("Date").add(prefix + number));
    for (int i = 0; i < expected.length; i++) {
      rows.computeIfAbsent(
              dates.format(first.plusMinutes((long) i * minutes)),
              day -> new ArrayList<>(List.of(day)))
          .add(expected[i] * factor);
    }
    return List.copyOf(rows.values());
  }

  private byte[] saved(List<List<Object>> rows) throws IOException {
    String format = pick(List.of(",", ";", "\t", "json", "workbook"));
    if (format.equals("json")) {
      return rows.stream()
          .skip(1)
          .map(
              row ->
                  IntStream.range(0, row.size())
                      .mapToObj(i -> "\"" + rows.get(0).get(i) + "\": " + json(row.get(i)))
                      .collect(Collectors.joining(", ", "{", "}")))
          .collect(Collectors.joining(",\n", "{\"version\": 2, \"data\": [", "]}"))
          .getBytes(StandardCharsets.UTF_8);
    }
    List<List<Object>> titled = new ArrayList<>(rows);
    if (random.nextBoolean()) {
      titled.addAll(0, List.of(List.of("Export of a 9 MW site"), List.of()));
    }
    if (format.equals("workbook")) {
      return SeriesFiles.workbook(Map.of("Data", titled));
    }
    return titled.stream()
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            format.equals(";") && cell instanceof Double
                                ? text(cell).replace('.', ',')
                                : text(cell))
                    .collect(Collectors.joining(format)))
        .collect(Collectors.joining(pick(List.of("\n", "\r\n"))))
        .getBytes(pick(List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)));
  }

  private String json(Object cell) {
    return cell instanceof Number ? text(cell) : '"' + text(cell) + '"';
  }

  private String text(Object cell) {
    if (cell instanceof LocalDateTime time) {
      return dates.format(time) + " " + time.toLocalTime();
    }
    return cell instanceof Double value
        ? String.format(Locale.ROOT, "%.5f", value)
        : cell.toString();
  }

  private byte[] packed(byte[] plain) throws IOException {
    return switch (random.nextInt(4)) {
      case 0 -> SeriesFiles.gzip(plain);
      case 1 -> SeriesFiles.zip(Map.of("export", plain));
      default -> plain;
    };
  }

  @Override
  public String toString() {
    return times + " every " + minutes + " minutes from " + horizon.start() + " " + options;
  }
}
